"""What holds a result back. A limit binds when a better design exists beyond it.

Slack cannot tell: in whole modules a budget that stops the design still has change left.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from cubage.formula.numbers import fraction
from cubage.formula.reals import ONE, ZERO
from cubage.model.problem import Constraint, Problem, Variable
from cubage.model.uncounted import OpenRange, Uncounted
from cubage.model.variables import MAX_VALUES, Domain, Range
from cubage.solver.explanation.trials import Settings, Trials
from cubage.solver.explanation.variants import giving_way, nearest_to_meeting, without

_RANGE_EASING = 10  # a size's end moves by a tenth of it, and any other by a tenth of the range
_MOST_PAIRS = 5


@dataclass(frozen=True)
class Restriction:
    """A constraint, or one end of a variable's range."""

    name: str
    end: str = ""  # "min" or "max" for a variable
    rounded_up: Callable[[Fraction], Fraction] | None = (
        None  # for one that moves, and is not dropped
    )
    held: tuple[str, ...] = ()  # it gives way only where these variables are as in the best design
    restated: Constraint | None = None  # for a wider range, in place of the one of that name


class Easing(NamedTuple):
    """Limits that give way, and the better design that they would allow."""

    limits: tuple[Restriction, ...]
    amounts: tuple[Fraction | None, ...]  # how far each moves; None where it is dropped
    design: Settings
    objective: Fraction
    proved: bool  # that the change allows nothing better still


@dataclass(frozen=True)
class Easer:
    """Tries changes to a problem whose best design is known."""

    problem: Problem
    best: Settings
    bound: Fraction | None = None  # where a gap is left, within which a gain is owed to no limit

    def ease(self, limits: Sequence[Restriction], trials: Trials) -> Easing | None:
        """Each in turn moves by the least that admits a better design."""
        amounts: dict[Restriction, Fraction | None] = dict.fromkeys(limits)
        if not (better := self._better(amounts, trials)):
            return None
        for limit in limits:
            if limit.rounded_up:
                amounts[limit], better = self._least(limit, amounts, better, trials)
        if self.problem.uncounted:  # the objective may be unbounded, which is no lack of time
            trials = trials.portion(math.inf, 1 / 3)
        trial = trials.attempt(eased := self._eased(amounts), [better])
        design = trial.solutions[0] if trial else better
        objective = eased.evaluate(eased.point_of(design), ()).objective
        assert objective is not None
        moves = (self._moved(limit) if limit.end else amounts[limit] for limit in limits)
        is_proved = trial is not None and trial.within_gap
        return Easing(tuple(limits), tuple(moves), design, objective, is_proved)

    def pairs(self, idle: Sequence[Restriction], trials: Trials) -> list[Easing]:
        """Among limits that do not bind alone, those that bind two at a time."""
        found = islice(self._pairs(idle, idle, trials), _MOST_PAIRS)
        return [easing for pair in found if (easing := self.ease(pair, trials))]

    def _pairs(
        self, some: Sequence[Restriction], others: Sequence[Restriction], trials: Trials
    ) -> Iterator[tuple[Restriction, Restriction]]:
        """One from each list. Where all of them together gain nothing, no two do."""
        together = dict.fromkeys([*some, *others])
        if len(together) < 2 or not self._better(together, trials):
            return
        if some is others:
            left, right = some[: len(some) // 2], some[len(some) // 2 :]
            for one, other in ((left, left), (left, right), (right, right)):
                yield from self._pairs(one, other, trials)
        elif len(together) == 2:
            yield some[0], others[0]
        else:
            longer, shorter = (some, others) if len(some) > len(others) else (others, some)
            for half in (longer[: len(longer) // 2], longer[len(longer) // 2 :]):
                pair = (half, shorter) if longer is some else (shorter, half)
                yield from self._pairs(*pair, trials)

    def _least(
        self,
        limit: Restriction,
        others: dict[Restriction, Fraction | None],
        better: Settings,
        trials: Trials,
    ) -> tuple[Fraction, Settings]:
        """By halving, since asking for the least outright would join a complex's parts."""
        assert limit.rounded_up
        rounded_up, too_little = limit.rounded_up, Fraction(0)
        enough, amount = rounded_up(self._excess(limit, others, better)), rounded_up(too_little)
        while amount < enough:
            if found := self._better(others | {limit: amount}, trials):
                enough, better = rounded_up(self._excess(limit, others, found)), found
            elif not trials.complete:
                break
            else:
                too_little = amount
            amount = rounded_up((too_little + enough) / 2)
            if amount == enough:
                amount = rounded_up(too_little + (enough - too_little) / 1000)
        return enough, better

    def _excess(
        self, limit: Restriction, beside: Iterable[Restriction], design: Settings
    ) -> Fraction:
        wide = self._eased(dict.fromkeys(other for other in beside if other.end))
        nearest = nearest_to_meeting(wide, limit.name)
        return nearest.evaluate(nearest.point_of(design), ()).objective or Fraction(0)

    def _better(
        self, amounts: dict[Restriction, Fraction | None], trials: Trials
    ) -> Settings | None:
        return trials.any_better(self._eased(amounts), self.best, self.bound)

    def _eased(self, amounts: dict[Restriction, Fraction | None]) -> Problem:
        problem = self.problem
        for limit, amount in amounts.items():
            if not limit.end:
                only_at = {name: self.best[name] for name in limit.held}
                problem = giving_way(problem, limit.name, amount, only_at)
                continue
            wider = Variable(limit.name, _widened(dict(problem.variables)[limit.name], limit.end))
            variables = tuple(wider if v.name == limit.name else v for v in problem.variables)
            problem = problem.varied(variables=variables)
            if limit.restated:
                kept = without(problem, [limit.restated.name]).constraints
                problem = problem.varied(constraints=(*kept, limit.restated))
        return problem

    def _moved(self, limit: Restriction) -> Fraction:
        domain = dict(self.problem.variables)[limit.name]
        if isinstance(domain, Uncounted):
            return fraction(_easing(domain, limit.end))
        wider = _widened(domain, limit.end)
        assert isinstance(wider, Range)
        return fraction((wider.count - domain.count) * wider.step)


def _easing(domain: Uncounted, end: str) -> fmpq:
    low, high = domain.low or ZERO, domain.high or ZERO
    size = (low if end == "min" else high) if low > 0 else high - low
    amount = max(size, -size) / _RANGE_EASING
    if isinstance(domain, OpenRange):
        amount = max(ONE, fmpq((amount / domain.step).ceil())) * domain.step
    return ZERO if end == "min" and 0 <= low <= amount else amount


def _widened(domain: Domain, end: str) -> Domain:
    """A size stays above zero: no one can build a negative wall."""
    if isinstance(domain, Uncounted):
        if end == "min":
            return replace(domain, low=(domain.low or ZERO) - _easing(domain, end))
        return replace(domain, high=(domain.high or ZERO) + _easing(domain, end))
    assert isinstance(domain, Range)
    steps_from_zero = domain.value(0 if end == "min" else domain.count - 1) / domain.step
    whole = steps_from_zero if domain.start > 0 else ONE * (domain.count - 1)
    steps = max(1, int((whole / _RANGE_EASING).ceil()))
    if end == "min" and domain.start >= 0:
        steps = min(steps, int(steps_from_zero.ceil()) - 1)
    steps = max(0, min(steps, MAX_VALUES - domain.count))
    return Range(domain.value(-steps if end == "min" else 0), domain.step, domain.count + steps)
