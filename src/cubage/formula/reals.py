"""Real numbers: rationals where they are rational, balls elsewhere.

A ball that cannot settle a question raises `Undecided`, and the caller tries again at the next
precision. At the last precision, values that still overlap are equal.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import cast

from flint import arb, ctx, fmpq, fmpz

from cubage.formula.numbers import MAX_BITS, fraction

Real = fmpq | arb

PRECISIONS = (256, 2048)  # bits; the last is 616 digits
REPORTED_BITS = 180
ZERO, ONE = fmpq(0), fmpq(1)

_TWO = fmpq(2)
_FLOAT_BITS = 1000
_HUGE = arb(2) ** MAX_BITS
_NEGLIGIBLE = arb(2) ** -MAX_BITS
_SNAP_RADIUS = arb(2) ** -340
_precision_lock = threading.RLock()


class Undefined(Exception):
    """The point is outside a function's domain."""


class Undecided(Exception):
    """More precision is needed."""


class TooLarge(Exception):
    """The number is past the limit on digits."""


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """FLINT keeps one precision for the whole process, so threads take turns."""
    with _precision_lock:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def _ask_for_precision() -> None:
    if ctx.prec < PRECISIONS[-1]:
        raise Undecided


def checked(value: Real) -> Real:
    if isinstance(value, fmpq):
        if value.height_bits() > MAX_BITS:
            raise TooLarge
        return value
    if not abs(value) < _HUGE:
        _ask_for_precision()
        raise TooLarge
    return ZERO if value.is_zero() else value


def sign(value: Real) -> int:
    if isinstance(value, fmpq):
        # Comparing rationals is slow, and a float keeps the sign of any that it can hold.
        nearest = float(value) if value.height_bits() < _FLOAT_BITS else value
        return 1 if nearest > 0 else -1 if value else 0
    if value > 0:
        return 1
    if value < 0:
        return -1
    if not value.is_zero():
        _ask_for_precision()
    return 0


def size(value: Real) -> Real:
    return cast(Real, abs(value))


def floor(value: Real) -> fmpq:
    if isinstance(value, fmpq):
        return fmpq(value.floor())
    whole = value.floor().unique_fmpz()
    if whole is None:
        _ask_for_precision()
        whole = value.unique_fmpz()
        if whole is None or not value.rad() < _SNAP_RADIUS:
            raise TooLarge
    return fmpq(whole)


def logarithm(value: Real) -> Real:
    if sign(value) <= 0:
        raise Undefined
    return checked(arb(value).log())


def square_root(value: Real) -> Real:
    side = sign(value)
    if side < 0:
        raise Undefined
    if isinstance(value, fmpq) and value.p.is_square() and value.q.is_square():
        return fmpq(value.p.isqrt(), value.q.isqrt())
    return arb(value).sqrt() if side else ZERO


def power(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, fmpq) and exponent == _TWO:
        return checked(base * base)
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return _whole_power(base, exponent.p)
    side = sign(base)
    if side > 0:
        if isinstance(base, fmpq) and isinstance(exponent, fmpq):
            root = _rational_root(base, exponent.q)
            if root is not None:
                return _whole_power(root, exponent.p)
        return checked(arb(base) ** arb(exponent))
    if side == 0 and sign(exponent) > 0:
        return ZERO
    whole = floor(exponent)
    if sign(exponent - whole):
        raise Undefined
    return _whole_power(base, whole.p)


def _whole_power(base: Real, exponent: fmpz) -> Real:
    if exponent == 0:
        return ONE
    if not sign(base):  # FLINT has no power of a ball around zero
        if exponent < 0:
            raise Undefined
        return ZERO
    if isinstance(base, arb):
        return checked(base**exponent)
    if base.height_bits() <= 1:
        return base if exponent % 2 else base * base
    if (base.height_bits() - 1) * abs(exponent) > MAX_BITS:
        raise TooLarge
    return checked(base ** int(exponent))


def _rational_root(value: fmpq, degree: fmpz) -> fmpq | None:
    if degree > value.height_bits():
        return value if value == 1 else None
    root = fmpq(value.p.root(int(degree)), value.q.root(int(degree)))
    return root if root ** int(degree) == value else None


def midpoint(ball: arb) -> fmpq:
    if abs(ball.mid()) < _NEGLIGIBLE:
        return ZERO
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def reported(value: Real) -> Fraction:
    """The value itself when it is rational, and otherwise its first 50 digits."""
    if isinstance(value, fmpq):
        return fraction(value)
    if value.rel_accuracy_bits() < REPORTED_BITS:
        _ask_for_precision()
    centre = midpoint(value) if sign(value) else ZERO
    if not centre:
        return Fraction(0)
    unit = fmpq(10) ** ((centre.p.bit_length() - centre.q.bit_length()) * 30103 // 100000 - 51)
    return fraction((centre / unit + fmpq(1, 2)).floor() * unit)
