"""Why a result is what it is, found by solving again with one thing changed.

Slack cannot tell: in whole modules a budget that stops the design still has change left.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from cubage.errors import InputError
from cubage.formula.graph import Node
from cubage.model.model import Model, problem_of
from cubage.model.problem import Constraint, Point, Problem, Variable
from cubage.model.variables import MAX_VALUES, Range, Setting
from cubage.solver import auto
from cubage.solver.result import Result, Solution, Status
from cubage.solver.run import Run

_MOST_TRIALS = 60
_EASING = 10  # a variable's range grows by a tenth


@dataclass(frozen=True)
class Gain:
    """A better design that one change would allow."""

    name: str  # of a constraint, or of a variable
    end: str  # "min" or "max" for a variable, and otherwise empty
    value: Setting | None  # where the variable would then stand
    objective: Fraction
    proved: bool  # that the change allows nothing better still


@dataclass(frozen=True)
class Binding:
    gains: tuple[Gain, ...]
    complete: bool  # whether every limit and end was settled


@dataclass(frozen=True)
class Remedy:
    """The nearest limit at which one constraint could be met with all the others."""

    constraint: str
    parameter: str  # the one that holds the limit, if any
    is_ceiling: bool
    strict: bool
    limit: Fraction
    needed: Fraction
    design: Solution
    proved: bool


@dataclass(frozen=True)
class Conflict:
    constraints: tuple[str, ...]  # none, where the objective is undefined everywhere
    minimal: bool
    remedies: tuple[Remedy, ...]


class _Trials:
    """Solves that share one allowance of time."""

    def __init__(self, seconds: float, threads: int | None) -> None:
        self.deadline = time.perf_counter() + seconds
        self.threads = threads

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.perf_counter())

    def solve(self, problem: Problem, start: Point | None = None) -> Result | None:
        """None when time is up, or the changed model is past a limit."""
        if not self.seconds_left:
            return None
        run = Run(problem, time_limit=self.seconds_left / 3, max_solutions=1, threads=self.threads)
        try:
            with run.stopping_on_interrupt():
                if start is not None:
                    run.incumbents.offer(start)
                return run.result(finished=auto.search(problem, run))
        except InputError:
            return None
        finally:
            if run.interrupted:
                self.deadline = 0.0


def binding_limits(
    model: Model, result: Result, *, time_limit: float = 2.0, threads: int | None = None
) -> Binding:
    """The constraints and variables' ends that keep an optimal result from being better."""
    problem = problem_of(model)
    trials = _Trials(time_limit, threads)
    gains: list[Gain] = []
    complete = True
    for count, (name, end, eased, start) in enumerate(
        _easings(problem, problem.point_of(result.solutions[0]))
    ):
        if count == _MOST_TRIALS or not trials.seconds_left:
            return Binding(tuple(gains), complete=False)
        trial = trials.solve(eased, start)
        proved = trial is not None and trial.status is Status.OPTIMAL
        if (
            trial
            and trial.exact_objective is not None
            and trial.exact_objective != result.exact_objective
        ):
            value = trial.solutions[0][name] if end else None
            gains.append(Gain(name, end, value, trial.exact_objective, proved))
        else:
            complete = complete and proved
    return Binding(tuple(gains), complete)


def _easings(problem: Problem, best: Point) -> Iterator[tuple[str, str, Problem, Point]]:
    for constraint in problem.constraints:
        yield constraint.name, "", _without(problem, [constraint]), best
    for position, (name, domain) in enumerate(problem.variables):
        is_switch = isinstance(domain, Range) and domain.count == 2 and domain.start == 0
        if not isinstance(domain, Range) or is_switch or domain.count > MAX_VALUES // 2:
            continue
        for end, extra in _room_at_ends(domain).items():
            shift = extra if end == "min" else 0
            wider = Range(domain.value(-shift), domain.step, domain.count + extra)
            variables = (
                *problem.variables[:position],
                Variable(name, wider),
                *problem.variables[position + 1 :],
            )
            start = (*best[:position], best[position] + shift, *best[position + 1 :])
            yield name, end, replace(problem, variables=variables), start


def _room_at_ends(domain: Range) -> dict[str, int]:
    """A size stays on its side of zero: no one can build a negative wall."""
    extra = max(1, domain.count // _EASING)
    room = {"min": extra, "max": extra}
    if domain.start >= 0:
        room["min"] = min(extra, int((domain.start / domain.step).ceil()) - 1)
    return {end: steps for end, steps in room.items() if steps > 0}


def _without(problem: Problem, dropped: Sequence[Constraint]) -> Problem:
    gone = set(dropped)
    return replace(problem, constraints=tuple(c for c in problem.constraints if c not in gone))


def find_conflict(model: Model, *, time_limit: float = 5.0, threads: int | None = None) -> Conflict:
    """For an infeasible model: constraints that cannot hold together, and what would mend that."""
    problem = _any_point(problem_of(model))
    trials = _Trials(time_limit, threads)
    conflict = list(problem.constraints[1:])
    minimal = True
    size = len(conflict)
    while size:
        for start in reversed(range(0, len(conflict), size)):
            rest = conflict[:start] + conflict[start + size :]
            trial = trials.solve(replace(problem, constraints=(problem.constraints[0], *rest)))
            if trial and trial.status is Status.INFEASIBLE:
                conflict = rest
            elif size == 1 and not (trial and trial.solutions):
                minimal = False
        size //= 2
    remedies = (_remedy(problem, constraint, trials) for constraint in conflict[:_MOST_TRIALS])
    return Conflict(tuple(c.name for c in conflict), minimal, tuple(filter(None, remedies)))


def _any_point(problem: Problem) -> Problem:
    """A constant objective, and a first constraint that holds wherever the true one is defined."""
    graph = problem.graph.copy()
    is_defined = graph.add(Node("==", (problem.objective, problem.objective)))
    constraints = (Constraint("", "", is_defined), *problem.constraints)
    return replace(problem, graph=graph, objective=is_defined, constraints=constraints)


def _remedy(problem: Problem, constraint: Constraint, trials: _Trials) -> Remedy | None:
    graph = problem.graph
    op, sides, _ = graph.nodes[constraint.node]
    if (
        op not in ("<", "<=", ">", ">=")
        or graph.is_constant[sides[0]] == graph.is_constant[sides[1]]
    ):
        return None
    limit_is_last = graph.is_constant[sides[1]]
    amount, limit = sides if limit_is_last else sides[::-1]
    is_ceiling = op.startswith("<") == limit_is_last
    trial = trials.solve(
        replace(_without(problem, [constraint]), objective=amount, maximize=not is_ceiling)
    )
    if trial is None or trial.exact_objective is None:
        return None
    present = (
        replace(problem, objective=limit).evaluate(problem.point_of(trial.solutions[0])).objective
    )
    if present is None:
        return None
    parameter = graph.nodes[limit].data if graph.nodes[limit].op == "parameter" else ""
    return Remedy(
        constraint.name,
        parameter,
        is_ceiling,
        "=" not in op,
        present,
        trial.exact_objective,
        trial.solutions[0],
        proved=trial.status is Status.OPTIMAL,
    )
