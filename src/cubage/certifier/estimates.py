"""Gates in floats, at many points at once. They only guide the search."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cubage.checker.circuit import Circuit
from cubage.model.variables import Catalogue, Range
from cubage.pacing import stop_if_told

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_CURVES = {"exp": np.exp, "log": np.log, "sin": np.sin, "atan": np.arctan, "asin": np.arcsin}
NOISE = 1e-10  # so that floats mostly land on the right side of a jump


def beneath(circuit: Circuit, roots: Iterable[int]) -> list[int]:
    """The roots and all that they read, operands first."""
    seen = set(roots)
    waiting = list(seen)
    for gate in waiting:
        fresh = set(circuit.gates[gate].operands) - seen
        seen |= fresh
        waiting += fresh
    return sorted(seen)


def estimates(circuit: Circuit, roots: Sequence[int], points: Mapping[int, Indices]) -> Floats:
    """A row for each root and a column for each point; NaN where it is undefined."""
    values: dict[int, Any] = {}
    shape = next(iter(points.values())).shape
    with np.errstate(all="ignore"):
        for gate in beneath(circuit, roots):
            op, operands, data = circuit.gates[gate]
            stop_if_told()
            if op == "variable":
                values[gate] = _values(circuit.problem.variables[data].domain, points[data])
            else:
                found = _estimate(op, data, *(values[operand] for operand in operands))
                values[gate] = np.where(np.isfinite(found), found, np.nan)
    return np.array([np.broadcast_to(values[root], shape) for root in roots])


def _values(domain: object, indices: Indices) -> Floats:
    if isinstance(domain, Range):
        return float(domain.start) + float(domain.step) * indices
    if isinstance(domain, Catalogue):
        return np.array(list(map(float, domain.values)))[indices]
    return indices.astype(float)


def _estimate(op: str, data: Any, *inputs: Any) -> Any:
    match op:
        case "one" | "pi":
            return 1.0 if op == "one" else np.pi
        case "sum":
            return sum((float(w) * x for (w, _), x in zip(data, inputs, strict=True)), 0.0)
        case "product" | "power" | "max":
            return {"product": np.multiply, "power": np.power, "max": np.maximum}[op](*inputs)
        case "curve":
            return _CURVES[data](*inputs)
    x = inputs[0]
    match op:
        case "floor":
            return np.floor(x + NOISE)
        case "test":
            return np.isin(np.sign(x) * (abs(x) > NOISE), list(data)) + 0 * x
        case "if":
            return np.where(abs(x) > NOISE, *inputs[1:]) + 0 * x
    keys, values = (np.array(list(map(float, column))) for column in data)
    if op == "interp":
        return np.interp(x, keys, values, np.nan, np.nan)
    return np.append(np.nan, values)[np.searchsorted(keys, x + NOISE, "right")] + 0 * x
