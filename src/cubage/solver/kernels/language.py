"""What the kernels are written with, as it runs interpreted.

The build swaps this file for compiled twins, so each primitive must behave as C does. In kernels,
`int` is 64 bits wide, names are unique across files, a divisor is tested before it is used, and
`//` and `%` take no negative operands.
"""

import math
import mmap
from collections.abc import MutableSequence
from typing import Literal, TypeVar, cast

Floats = MutableSequence[float]
Ints = MutableSequence[int]

INF = math.inf

_Marked = TypeVar("_Marked")
_LONGEST_LIST = 100_000  # longer arrays are mapped, so that they cost memory only where used


def kernel(function: _Marked) -> _Marked:
    """Marks a C function: it runs without the GIL, and only kernels can call it."""
    return function


def kernel_class(cls: _Marked) -> _Marked:
    """Marks a C struct. Python sees its plain methods, and its fields other than arrays."""
    return cls


def without_gil(method: _Marked) -> _Marked:
    """Marks a method that Python calls and that lets other threads run meanwhile."""
    return method


class Memory:
    """Hands out zeroed arrays, which live as long as it does."""

    def floats(self, count: int) -> Floats:
        return [0.0] * count if count <= _LONGEST_LIST else cast(Floats, _mapped(count, "d"))

    def ints(self, count: int) -> Ints:
        return [0] * count if count <= _LONGEST_LIST else cast(Ints, _mapped(count, "q"))


def _mapped(count: int, code: Literal["d", "q"]) -> object:
    return memoryview(mmap.mmap(-1, 8 * count)).cast(code)


def to_int(x: float) -> int:
    return int(x)


def to_float(n: int) -> float:
    return float(n)


def round_down(x: float) -> float:
    return float(math.floor(x)) if math.isfinite(x) else x


def sqrt(x: float) -> float:
    return math.sqrt(x) if x >= 0 else math.nan


def exp(x: float) -> float:
    return INF if x > 709.78 else math.exp(x)


def log(x: float) -> float:
    return math.log(x) if x > 0 else -INF if x == 0 else math.nan


def raised(base: float, exponent: float) -> float:
    """For a base at or above zero."""
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return INF


def sin(x: float) -> float:
    return math.sin(x) if math.isfinite(x) else math.nan


def cos(x: float) -> float:
    return math.cos(x) if math.isfinite(x) else math.nan


def tan(x: float) -> float:
    return math.tan(x) if math.isfinite(x) else math.nan


def atan(x: float) -> float:
    return math.atan(x)
