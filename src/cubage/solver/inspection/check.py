"""A model's state space, directions and domain, and the methods that these allow."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import log10, prod
from typing import NamedTuple

from cubage.model.checks import located
from cubage.model.model import Model, problem_of
from cubage.model.problem import Evaluation, Problem
from cubage.solver.decomposition.decompose import find_plan
from cubage.solver.inspection.ranges import Ends, implied_ends, lowering_for, on_a_grid
from cubage.solver.inspection.samples import Move, rise_and_fall
from cubage.solver.inspection.substitutions import Substitution, substitutions
from cubage.solver.inspection.undefined import Hole, find_hole
from cubage.solver.lowering.lowered import lower
from cubage.solver.methods import staircase
from cubage.solver.methods.auto import MOST_SHARED_ON_REQUEST
from cubage.solver.monotonicity.directions import Direction, Trend, constraint_trend, formula_trend
from cubage.solver.pointwise.fitting import fit
from cubage.solver.pointwise.formulas import FormulaSampler
from cubage.solver.pointwise.sampler import MOST_VARIABLES, Stopped
from cubage.solver.pointwise.slices import has_a_pair, longest_pair
from cubage.solver.run import Run
from cubage.solver.solve import METHODS

_MOST_FORMULAS = 24  # of each kind
_MOST_VARIABLES = 12
_FITTING_SECONDS = 10


class Way(NamedTuple):
    """Of a formula's value, or a constraint's slack, in one variable."""

    direction: Direction
    strict: bool
    disproof: tuple[Move, Move] | None  # a rise and a fall


class FormulaTrends(NamedTuple):
    label: str
    role: str  # "objective", "define" or "constraint"
    ways: dict[str, Way]


class Verdict(NamedTuple):
    method: str
    applies: bool
    remark: str


@dataclass(frozen=True)
class Checkup:
    variables: int
    size: int | None  # None with a real variable or an open end
    fitted_size: int | None  # None where Fitting was not tried
    fitted: Mapping[str, Ends]  # the ranges that Fitting cut, or else those with no count
    formulas: list[FormulaTrends]
    is_partial: bool  # whether some formulas or variables are left out of `formulas`
    holes: list[Hole]
    substitutions: list[Substitution]
    methods: list[Verdict]


def check(model: Model) -> Checkup:
    problem = problem_of(model)
    with located(source=problem.source):
        is_counted = not problem.uncounted
        fitted_size, fitted, methods = (
            _fitting_and_methods(problem) if is_counted else _ends_and_methods(problem)
        )
        constraints = problem.constraints[:_MOST_FORMULAS]
        roots = [(_objective_label(problem), problem.objective), *(c[::2] for c in constraints)]
        holes = [find_hole(problem, label, node) for label, node in roots]
        return Checkup(
            variables=len(problem.variables),
            size=prod(v.domain.count for v in problem.variables) if is_counted else None,
            fitted_size=fitted_size,
            fitted=fitted,
            formulas=_formulas(problem),
            is_partial=len(problem.variables) > _MOST_VARIABLES
            or max(len(problem.defines), len(problem.constraints)) > _MOST_FORMULAS,
            holes=[hole for hole in holes if hole is not None],
            substitutions=substitutions(problem),
            methods=methods,
        )


def _objective_label(problem: Problem) -> str:
    names = (name for name, node in problem.defines.items() if node == problem.objective)
    return next(names, "the objective")


def _formulas(problem: Problem) -> list[FormulaTrends]:
    grid, lowering = on_a_grid(problem), lowering_for(problem)
    evaluate = cache(grid.evaluate)
    may_search = len(problem.variables) <= _MOST_VARIABLES

    def formula(
        label: str, role: str, trend: Trend, read: Callable[[Evaluation, str], Fraction | None]
    ) -> FormulaTrends:
        ways = {}
        for j, variable in enumerate(problem.variables[:_MOST_VARIABLES]):
            disproof = None
            if trend[j] == Direction.UNKNOWN and may_search:
                disproof = rise_and_fall(grid, j, lambda point: read(evaluate(point), label))
            ways[variable.name] = Way(trend[j], j in trend.strict, disproof)
        return FormulaTrends(label, role, ways)

    def slack(evaluation: Evaluation, name: str) -> Fraction | None:
        return evaluation.slacks[name]

    trend = formula_trend(problem, problem.objective, lowering)
    formulas = [formula(_objective_label(problem), "objective", trend, lambda e, _: e.objective)]
    for name, node in list(problem.defines.items())[:_MOST_FORMULAS]:
        if node != problem.objective and not problem.graph.is_constant[node]:
            trend = formula_trend(problem, node, lowering)
            formulas.append(formula(name, "define", trend, lambda e, name: e.values[name]))
    for constraint in problem.constraints[:_MOST_FORMULAS]:
        trend = constraint_trend(problem, constraint, lowering)
        formulas.append(formula(constraint.name, "constraint", trend, slack))
    return formulas


def _ends_and_methods(problem: Problem) -> tuple[int | None, Mapping[str, Ends], list[Verdict]]:
    ends = implied_ends(problem)
    remark = "needs steps" if problem.has_reals else "is tried once the ends are inferred"
    others = (method for method in METHODS if method not in ("auto", "branch-and-bound"))
    methods = [
        Verdict("branch-and-bound", True, "takes real variables and open ends"),
        *(Verdict(method, not problem.has_reals, remark) for method in others),
    ]
    return 0 if ends is None else None, ends or {}, methods


def _fitting_and_methods(
    problem: Problem,
) -> tuple[int | None, Mapping[str, Ends], list[Verdict]]:
    always = [
        Verdict("branch-and-bound", True, "takes any model"),
        _decomposition(problem),
        Verdict("exhaustive", True, "decides every point"),
    ]
    if len(problem.variables) > MOST_VARIABLES:
        limit = f"takes at most {MOST_VARIABLES:,} variables"
        others = [Verdict(method, False, limit) for method in ("staircase", "monotone", "evolve")]
        return None, {}, always + others
    sampler = FormulaSampler(problem, Run(problem, time_limit=_FITTING_SECONDS))
    low, high = sampler.counts * 0, sampler.counts - 1
    try:
        box = fit(sampler)
        low, high = box or (low, high)
        size = 0 if box is None else prod((high - low + 1).tolist())
    except Stopped:
        size = None
    fitted = {
        name: (domain.setting(first), domain.setting(last))
        for (name, domain), first, last in zip(
            problem.variables, low.tolist(), high.tolist(), strict=True
        )
        if last - first + 1 < domain.count
    }
    if has_a_pair(sampler.directions):
        pair = longest_pair(sampler.directions, low, high)
        names = dict.fromkeys(problem.variables[j].name for j in (pair.x, pair.y))
        walk = f"walks {' and '.join(names)}, in at most {amount(pair.most_steps(low, high))} steps"
        stairs = Verdict("staircase", True, walk)
    else:
        stairs = Verdict("staircase", False, staircase.obstacle(problem, sampler))
    blind = (sampler.directions == Direction.UNKNOWN).any(axis=0).nonzero()[0]
    names = dict.fromkeys(problem.variables[j].name for j in blind[:_MOST_VARIABLES])
    corners = f"must list the values of {', '.join(names)}" if names else "bounds boxes by corners"
    others = [
        Verdict("monotone", True, corners),
        Verdict("evolve", True, "may end without a proof"),
    ]
    return size, fitted, [*always, stairs, *others]


def _decomposition(problem: Problem) -> Verdict:
    separable = find_plan(lower(problem), MOST_SHARED_ON_REQUEST)
    if separable is None:
        return Verdict("decomposition", False, "needs a sum or a product over groups of variables")
    return Verdict("decomposition", True, "the model falls into groups of variables")


def amount(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"about 10^{round(log10(count))}"
