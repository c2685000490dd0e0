"""Seeded futures: one value for each uncertain input."""

import random
from decimal import Decimal
from fractions import Fraction

from cubage.errors import InputError
from cubage.study.formulation import Formulation
from cubage.study.variables import decimal

Draw = dict[str, int | Decimal]


def make_draws(study: Formulation) -> list[Draw]:
    ranges, generator = study.settings.risk, random.Random(study.settings.risk.seed)
    low, likely, high = _occupancy_range(study)
    draws = []
    for _ in range(ranges.draws):
        # Half of each input's move is shared by its family, as prices tend to move together.
        shared = {family: generator.random() for family in ("prices", "rent", "demand")}
        draw: Draw = {}
        for driver in study.drivers:
            if driver.family == "occupancy":
                value = _four_places(generator.triangular(float(low), float(high), float(likely)))
            else:
                move = _four_places(shared[driver.family] + generator.random() - 1)
                value = study.draft.givens[driver.parameter] * (
                    1 + getattr(ranges, driver.family) * move
                )
            draw[driver.parameter] = decimal(value)
        draws.append(draw)
    return draws


def _occupancy_range(study: Formulation) -> tuple[Fraction, Fraction, Fraction]:
    ranges, likely = study.settings.risk, study.settings.money.occupancy
    low, high = ranges.lowest_occupancy, ranges.highest_occupancy
    low = max(Fraction(0), likely - Fraction(15, 100)) if low is None else low
    high = min(Fraction(1), likely + Fraction(5, 100)) if high is None else high
    if not low <= likely <= high:
        place = "risk.lowest_occupancy" if low > likely else "risk.highest_occupancy"
        raise InputError("the range must hold the study's own occupancy. Widen it.", place=place)
    return low, likely, high


def _four_places(value: float) -> Fraction:
    return Fraction(round(value * 10_000), 10_000)
