"""How the chosen design fares when prices, rent and occupancy are not what was assumed."""

import math
import statistics

from cubage.study.analyses.draws import make_draws
from cubage.study.analyses.rivals import LABEL, in_draw, model_of_draws, unbeaten
from cubage.study.designs import Candidate
from cubage.study.display import listed
from cubage.study.findings import Risk
from cubage.study.formulation import Formulation
from cubage.study.goals import COST, NPV
from cubage.study.search import Effort
from cubage.study.units import Kind

_PERCENTILES = {5: "5th percentile", 50: "Median", 95: "95th percentile"}


def assess_risk(study: Formulation, best: Candidate, effort: Effort) -> Risk:
    show, measure = study.display, NPV if study.has_income else COST
    effort.goes_on(LABEL, 0, 1)
    draws = make_draws(study)
    model = model_of_draws(study, dict(enumerate(draws)))
    futures = [in_draw(best.point, number, model) for number in range(len(draws))]
    scores = {
        n: future[study.goal] for n, future in enumerate(futures) if future.evaluation.feasible
    }
    kept = unbeaten(study, draws, model, scores, effort)

    values = sorted(float(future[measure]) for future in futures)
    cuts = statistics.quantiles(values, n=100, method="inclusive")
    percentiles = tuple(
        show.figure(label, cuts[n - 1], Kind.MONEY) for n, label in _PERCENTILES.items()
    )
    loss = sum(value < 0 for value in values) / len(values) if study.has_income else None
    over = None
    if study.settings.budget is not None:
        over = sum("budget" in future.evaluation.violated for future in futures) / len(values)
    stays = len(kept) / len(values) if effort.complete else None
    chances = {
        "Chance of a loss": loss,
        "Chance of going over budget": over,
        "Stays the best design": stays,
    }
    figures = [show.figure(label, p, Kind.SHARE) for label, p in chances.items() if p is not None]
    clauses = zip(
        ("loses money", "goes over budget", "stays the best"), (loss, over, stays), strict=True
    )
    said = [f"{clause} in {show.text(p, Kind.SHARE)}" for clause, p in clauses if p is not None]
    summary = (
        f"In nine draws out of ten the {measure.words} lies between {percentiles[0].text} and "
        f"{percentiles[-1].text}."
    )
    if said:
        summary += f" Of {len(values):,} draws, the design {listed(said)}."
    return Risk(
        summary=summary,
        measure=measure.label,
        unit=show.currency,
        draws=len(values),
        seed=study.settings.risk.seed,
        values=tuple(values),
        histogram=_histogram(values),
        percentiles=percentiles,
        chance_of_loss=loss,
        chance_over_budget=over,
        stays_best=stays,
        figures=(*percentiles, *figures),
        solves=effort.solves,
        complete=effort.complete,
    )


def _histogram(values: list[float]) -> tuple[tuple[float, float, int], ...]:
    """Bars of a round width, with an edge at zero so that no bar mixes gains and losses."""
    rough = (
        (values[-1] - values[0]) / min(24, math.sqrt(2 * len(values))) or abs(values[0]) / 100 or 1
    )
    power = 10.0 ** math.floor(math.log10(rough))
    width = next(power * size for size in (1, 2, 2.5, 5, 10) if power * size >= rough)
    bars = [math.floor(value / width) for value in values]
    return tuple((n * width, (n + 1) * width, bars.count(n)) for n in range(bars[0], bars[-1] + 1))
