"""The functions that may be irrational. Balls enter here, and leave as pairs of rationals."""

from collections.abc import Callable

from flint import arb, fmpq

from cubage.formula.numbers import MAX_BITS
from cubage.formula.reals import precision

Interval = tuple[fmpq, fmpq]

BOX_BITS = 60
ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)

_VAST, _MINUTE, _SMALL = arb(2) ** MAX_BITS, arb(2) ** -MAX_BITS, arb(2) ** -500
# Each function with its derivative. All but the sine rise.
CURVES: dict[str, tuple[Callable[[arb], arb], Callable[[arb], arb]]] = {
    "exp": (arb.exp, arb.exp),
    "log": (arb.log, lambda x: 1 / x),
    "sin": (arb.sin, arb.cos),
    "atan": (arb.atan, lambda x: 1 / (1 + x * x)),
    "asin": (arb.asin, lambda x: 1 / (1 - x * x).sqrt()),
}


class NoBound(Exception):
    """A value is infinite, or past the limit on digits."""


def in_balls(function: Callable[..., arb], bits: int, *arguments: fmpq) -> Interval:
    with precision(bits):
        ball = function(*map(arb, arguments))
        if ball.is_zero():
            return ZERO, ZERO
        if bits == BOX_BITS and abs(ball) < _SMALL:
            ball = arb(0, _SMALL)
        if not abs(ball) < _VAST or abs(ball) < _MINUTE:
            raise NoBound
        return ball.lower().fmpq(), ball.upper().fmpq()


def power(base: fmpq, exponent: fmpq, bits: int) -> Interval:
    """The caller has seen that it is defined."""
    if not base:
        return (ZERO, ZERO) if exponent else (ONE, ONE)
    if (degree := int(exponent.q)) <= base.height_bits():  # or only 1 has a rational root
        root = base if degree == 1 else fmpq(base.p.root(degree), base.q.root(degree))
        if root**degree == base and max(root.height_bits() - 1, 1) * abs(exponent.p) <= MAX_BITS:
            exact = root ** int(exponent.p)
            return exact, exact
    return in_balls(pow, bits, base, exponent)


def crests(low: fmpq, high: fmpq, bits: int) -> list[fmpq]:
    """Those of 1 and −1 that the sine may reach between the two, at (n + ½)π."""
    first = (in_balls(lambda x: x / arb.pi(), bits, low)[0] - HALF).ceil()
    last = (in_balls(lambda x: x / arb.pi(), bits, high)[1] - HALF).floor()
    return [-ONE if n % 2 else ONE for n in (first, first + 1) if n <= last]
