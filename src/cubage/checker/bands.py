"""For each kind of gate, a band: where it is defined, its value is a weighted sum of its
operands plus a remainder between two rationals."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from cubage.checker import curves
from cubage.checker.curves import BOX_BITS, CURVES, HALF, ONE, ZERO, Interval, in_balls, power
from cubage.checker.intervals import Blank, corners, hull, live_sides, within_domain

Band = tuple[Sequence[fmpq], fmpq, fmpq]  # the operands' slopes, and the remainder's ends


def band(op: str, data: Any, inputs: Sequence[Any], value: Interval) -> Band:
    """`value` is the gate's own interval, which is the band where no rule gives slopes."""
    flat = (), *value
    if value[0] == value[1]:
        return flat
    match op:
        case "sum":
            return [weight for weight, _ in data], ZERO, ZERO
        case "product":  # ab = n·a + m·b − mn + (a − m)(b − n)
            (a_low, a_high), (b_low, b_high) = inputs
            m, n = (a_low + a_high) * HALF, (b_low + b_high) * HALF
            centre, error = -m * n, (a_high - m) * (b_high - n)
            return (n, m), centre - error, centre + error
        case "max":
            (a_low, a_high), (b_low, b_high) = inputs
            ahead, behind = max(a_high - b_low, ZERO), max(b_high - a_low, ZERO)
            share = ahead / (ahead + behind)
            return (share, ONE - share), ZERO, share * behind
        case "floor" if value[1] - value[0] > ONE:
            return (ONE,), -ONE, ZERO
        case "if" if len(sides := live_sides(inputs)) == 1:
            return [ONE if side in sides else ZERO for side in range(3)], ZERO, ZERO
        case "interp":
            points = corners(data, inputs[0])
            slope = (points[-1][1] - points[0][1]) / (points[-1][0] - points[0][0])
            return (slope,), *hull([y - slope * x for x, y in points])
        case "curve":
            return _tangent(data, ONE, inputs[0], value) or flat
        case "power" if inputs[1][0] == inputs[1][1]:
            return _tangent(op, inputs[1][0], inputs[0], value) or flat
    return flat


def _tangent(name: str, exponent: fmpq, x: Interval, value: Interval) -> Band | None:
    """A convex or concave curve is nearest its tangent where they touch, and furthest at an end."""
    part = within_domain(name, x, exponent)
    assert not isinstance(part, Blank)
    low, high = part
    turning = value if name == "sin" else part  # the curvature changes only where this is zero
    is_even = exponent.q == 1 and exponent.p % 2 == 0
    if low == high or (turning[0] < ZERO < turning[1] and name != "exp" and not is_even):
        return None
    middle = (low + high) * HALF
    try:
        if name == "power":
            values = [power(at, exponent, BOX_BITS) for at in (low, middle, high)]
            slope, other = (exponent * end for end in power(middle, exponent - ONE, BOX_BITS))
        else:
            values = [in_balls(CURVES[name][0], BOX_BITS, at) for at in (low, middle, high)]
            slope, other = in_balls(CURVES[name][1], BOX_BITS, middle)
    except curves.NoBound:
        return None
    lines = slope * low, slope * middle, slope * high
    below = min(ends[0] - line for ends, line in zip(values, lines, strict=True))
    above = max(ends[1] - line for ends, line in zip(values, lines, strict=True))
    doubt = abs(other - slope) * (high - middle)  # the true slope lies between the two
    return (slope,), below - doubt, above + doubt
