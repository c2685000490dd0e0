"""The last digits of rounded values, chosen so that the inequalities hold as printed too."""

from typing import Any

from flint import arb, fmpq

from cubage.formula.evaluation import Failure, Value
from cubage.formula.numbers import rational
from cubage.formula.reals import PRECISIONS, ZERO, Undecided, midpoint, precision
from cubage.model.problem import Point, Problem
from cubage.model.uncounted import Rounded, Uncounted
from cubage.solver.continuous.duality import FACING
from cubage.solver.continuous.elimination import CONSTANT, Echelon, Equation
from cubage.solver.continuous.tangents import Tangents
from cubage.solver.lowering.translation import conjuncts

_MARGINS = [fmpq(n, 10**18) for n in (5, 15, 60, 200)]  # of the size of an inequality's terms
_NEAR = fmpq(1, 10**14)  # no value moves by a larger share, and no limit further off can break
_BROKEN = "The exact values meet every constraint. Cut to 17 digits, they miss one by a rounding."


def true_as_printed(problem: Problem, point: Point, notes: list[str]) -> Point:
    """The same exact point. Where no digits will do, it adds to the notes."""
    cut: dict[int, Any] = {j: x for j, x in enumerate(point) if isinstance(x, Rounded)}
    if not cut:
        return point
    nodes = problem.graph.nodes
    stated = conjuncts(problem)
    conditions = [k for k in stated if nodes[k].op != "=="]
    steps = problem.evaluator.steps_for(conditions)

    def settings(digits: dict[int, Rounded]) -> list[Any]:
        domains = enumerate(variable.domain for variable in problem.variables)
        return [rational(digits[j]) if j in digits else d.value(point[j]) for j, d in domains]

    def holds(at: list[Any]) -> bool:
        values = problem.evaluator.unchecked_values(steps, at, PRECISIONS[0])
        ranges = ((problem.variables[j].domain, at[j]) for j in cut)
        return all(_may_hold(values[k]) for k in conditions) and all(
            isinstance(domain, Uncounted) and domain.holds(x) for domain, x in ranges
        )

    with precision(PRECISIONS[0]):
        if holds(nearest := settings(cut)):
            return point
        inward = _inward(problem, stated, nearest, {j for j in cut if cut[j]})
        for margin in _MARGINS:
            if all(abs(margin * way) <= _NEAR * abs(nearest[j]) for j, way in inward.items()):
                moved = cut | {j: cut[j].moved(margin * way) for j, way in inward.items()}
                if holds(settings(moved)):
                    return tuple(moved.get(j, x) for j, x in enumerate(point))
    notes.append(_BROKEN)
    return point


def _may_hold(value: Value) -> bool:
    """Sides that these digits cannot tell apart are as good as equal."""
    return value.kind is Undecided if isinstance(value, Failure) else bool(value != ZERO)


def _inward(
    problem: Problem, stated: list[int], settings: list[Any], free: set[int]
) -> dict[int, fmpq]:
    """A move that clears each tight inequality by the size of its terms, and keeps equations."""
    nodes = problem.graph.nodes
    limits = sorted((k for k in stated if nodes[k].op in FACING), key=lambda k: nodes[k].op == "==")
    tangents = Tangents(problem, limits, settings, free, PRECISIONS[0])
    rows: list[Equation] = []
    for k in limits:
        if (excess := tangents.excess(k)) is not None:
            slopes = {j: short for j, s in excess.slopes.items() if (short := _short(s))}
            size = sum((abs(slope * settings[j]) for j, slope in slopes.items()), ZERO)
            if size and abs(_short(excess.value)) <= _NEAR * size:
                clear = {} if nodes[k].op == "==" else {CONSTANT: FACING[nodes[k].op] * size}
                rows.append({**slopes, **clear})
    return {j: -_short(row[CONSTANT]) for j, row in Echelon(rows).rows.items() if CONSTANT in row}


def _short(value: Any) -> fmpq:
    """A slope of few digits, which keeps the elimination quick."""
    if isinstance(value, fmpq) and value.height_bits() < 64:
        return value
    with precision(53):
        return midpoint(+arb(value))
