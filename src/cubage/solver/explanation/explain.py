"""The explanation of a formula model's result."""

from dataclasses import dataclass

from cubage.formula.numbers import rational
from cubage.model.model import Model, problem_of
from cubage.model.uncounted import Uncounted
from cubage.model.variables import Range
from cubage.solver.explanation.binding import Easer, Easing, Restriction
from cubage.solver.explanation.conflict import Conflict, find_conflict
from cubage.solver.explanation.team import Team
from cubage.solver.explanation.trials import Trials
from cubage.solver.interrupts import on_first_interrupt
from cubage.solver.result import Result, Status

_MOST_TRIALS = 60


@dataclass(frozen=True)
class Binding:
    easings: tuple[Easing, ...]
    complete: bool  # whether every constraint and end was settled


def explain(
    model: Model, result: Result, seconds: float, threads: int | None = None
) -> Binding | Conflict | None:
    """What keeps a proved optimum from being better, or why nothing is feasible."""
    problem, team = problem_of(model), Team(threads)
    trials, names = Trials(team, seconds, share=1 / 3), [c.name for c in problem.constraints]
    with on_first_interrupt(team.set):
        if result.status is Status.INFEASIBLE:
            return find_conflict(problem, names, trials)
        if result.within_gap and result.has_objective:
            bound = None if result.status is Status.OPTIMAL else result.exact_bound
            return _binding(Easer(problem, result.solutions[0], bound), names, trials)
    return None


def _binding(easer: Easer, names: list[str], trials: Trials) -> Binding:
    limits, reached = [Restriction(name) for name in names], set(map(Restriction, names))
    for name, domain in easer.problem.variables[:_MOST_TRIALS]:
        if isinstance(domain, Range) and (domain.count != 2 or domain.start != 0):  # no switch
            ends = {Restriction(name, "min"): 0, Restriction(name, "max"): domain.count - 1}
            limits += ends
            reached |= {
                end for end, index in ends.items() if domain.setting(index) == easer.best[name]
            }
        elif isinstance(domain, Uncounted):
            for end, value in (("min", domain.low), ("max", domain.high)):
                if value is not None and value == rational(easer.best[name]):
                    limits.append(Restriction(name, end))
                    reached.add(limits[-1])
    tried = limits[:_MOST_TRIALS]
    alone = trials.map("", lambda limit, own: easer.ease([limit], own), tried)
    idle = [limit for limit, easing in zip(tried, alone, strict=True) if not easing]
    pairs = (
        easer.pairs([limit for limit in idle if limit in reached], trials)
        if trials.complete
        else []
    )
    is_all = max(len(limits), len(easer.problem.variables)) <= _MOST_TRIALS
    return Binding((*filter(None, alone), *pairs), trials.complete and is_all)
