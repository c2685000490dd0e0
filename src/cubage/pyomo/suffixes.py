"""Slacks, duals and reduced costs at a solution. They are floats, and no part of the proof."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core.expr.calculus.derivatives import differentiate
from pyomo.core.expr.calculus.diff_with_pyomo import DifferentiationException
from pyomo.core.expr.visitor import identify_variables
from pyomo.environ import Suffix, value

from cubage.errors import InputError, quote, warn
from cubage.pyomo.translation import ConvertedBlock

_KNOWN = ("dual", "rc", "slack")
_ACTIVE = (1e-14, 1e-12, 1e-10, 1e-8, 1e-6)  # how near its limit a constraint binds, as a share
_NO_SLOPE = (ArithmeticError, ValueError, DifferentiationException)
_STATIONARY = 1e-5  # how much of the objective's gradient the multipliers may leave over


def wanted_suffixes(block: Any, patterns: Iterable[str]) -> set[str]:
    """Those that are asked for, and those that the model imports."""
    wanted = set()
    for pattern in patterns:
        try:
            matches = {name for name in _KNOWN if re.fullmatch(pattern, name)}
        except (TypeError, re.error):
            matches = set()
        if not matches:
            raise InputError(f"Cubage has no suffix {quote(pattern)}. It has {', '.join(_KNOWN)}.")
        wanted |= matches
    for suffix in block.component_objects(Suffix, active=True, descend_into=False):
        if suffix.import_enabled():
            if suffix.local_name in _KNOWN:
                wanted.add(suffix.local_name)
            else:
                warn(f"Cubage has no suffix {quote(suffix.local_name)}, so it stays empty.")
    return wanted


def suffix_values(
    converted: ConvertedBlock, point: Any, wanted: set[str]
) -> Iterator[tuple[str, Any, float]]:
    """Each suffix's name, with a component and its value there."""
    found: list[tuple[str, Any, float]] = []
    with _holding(point):
        for offered, work_out in (({"slack"}, _slacks), ({"dual", "rc"}, _multipliers)):
            try:
                found += work_out(converted) if (names := sorted(wanted & offered)) else []
            except _NO_SLOPE as reason:
                warn(f"Cubage gives no {' or '.join(names)} here: {reason}")
    return (entry for entry in found if entry[0] in wanted)


@contextmanager
def _holding(point: Any) -> Iterator[None]:
    before = [(variable, variable.value, variable.stale) for variable in point]
    try:
        for variable, number in point.items():
            variable.set_value(number, skip_validation=True)
        yield
    finally:
        for variable, number, was_stale in before:
            variable.set_value(number, skip_validation=True)
            variable.stale = was_stale


def _slacks(converted: ConvertedBlock) -> list[tuple[str, Any, float]]:
    return [("slack", each, _slack(each)) for each in converted.constraints]


def _slack(constraint: Any) -> float:
    """The nearer limit less the body."""
    body = value(constraint.body)
    limits = [limit for limit in (constraint.lb, constraint.ub) if limit is not None]
    return float(min((limit - body for limit in limits), key=abs, default=0))


def _multipliers(converted: ConvertedBlock) -> list[tuple[str, Any, float]]:
    """Solve the Karush-Kuhn-Tucker conditions, by least squares with the right signs."""
    import numpy as np
    from scipy.optimize import nnls

    if converted.ordered_sets or not all(x.is_real for x in converted.variables.values()):
        raise ValueError("the model has discrete choices. Fix them, and solve again.")
    places = ComponentMap((variable, at) for at, variable in enumerate(converted.variables))

    def gradient(formula: Any) -> Any:
        slopes, used = np.zeros(len(places) + 1), list(identify_variables(formula, False))
        if used:
            slopes[[places[x] for x in used]] = differentiate(formula, wrt_list=used)
        return slopes

    facing = -1 if converted.maximize else 1
    target = facing * gradient(0 if converted.objective is None else converted.objective.expr)
    limited = [("dual", each, each.body) for each in converted.constraints]
    limited += [("rc", variable, variable) for variable in places]
    sizes = np.array([*(max(1.0, abs(variable.value)) for variable in places), 0])
    near = []  # each limit's distance, which does not depend on the scale of its constraint
    for at, (_, component, body) in enumerate(limited):
        for side, limit in ((1, component.lb), (-1, component.ub)):
            if limit is not None and np.isfinite(limit):
                slack = abs(value(body) - limit)
                with suppress(*(_NO_SLOPE if slack > _ACTIVE[-1] * max(1, abs(limit)) else ())):
                    slopes = side * gradient(body)
                    if (reach := abs(slopes) @ sizes) and slack <= _ACTIVE[-1] * reach:
                        near.append((at, side, slopes, slack / reach))
    # The nearest limits that explain the solution take the weight, and none that is merely close.
    for distance in _ACTIVE:
        binding = [row[:3] for row in near if row[3] <= distance]
        weights, left_over = nnls(np.array([0 * target, *(row[2] for row in binding)]).T, target)
        if left_over <= _STATIONARY * np.linalg.norm(target):
            break
    if left_over > _STATIONARY * max(1.0, float(np.linalg.norm(target))):
        raise ValueError("no multipliers fit the solution.")
    totals = [0.0] * len(limited)
    for (at, side, _), weight in zip(binding, weights[1:], strict=True):
        totals[at] += facing * side * float(weight)
    return [(name, each, total) for (name, each, _), total in zip(limited, totals, strict=True)]
