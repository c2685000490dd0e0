"""Calling the user's functions. This is the only part that runs on workers."""

import decimal
import math
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Integral, Real
from typing import Any, NamedTuple

from cubage.errors import InputError, printable, quote
from cubage.solver.black_box.limit import Function

# A float stands for the decimal that it prints as, and NaN for undefined. A fraction is kept
# only where no float stands for the value.
Value = float | Fraction
Values = tuple[Value, ...]  # of each function at one point

FINISHED = "cubage_finished"  # an exception carries home the values from before it

_DOMAIN_ERRORS = (ZeroDivisionError, FloatingPointError, decimal.InvalidOperation)
# What `math` says in a ValueError, before and since Python 3.14.
_DOMAIN_MESSAGES = (
    "domain error",
    "expected a nonnegative input",
    "expected a positive input",
    "expected a finite input",
    "expected a number ",
    "expected argument value",
)
_WANTS_AN_ARRAY = re.compile(
    "not subscriptable|not iterable|non-iterable|has no len|for @|'(int|float)' object has no attr"
)
_EXACT_INTEGERS = 10**15


class Call(NamedTuple):
    label: str
    function: Function
    by_name: bool | None  # None where it does not take an argument for each variable
    as_array: bool  # whether it might take them all in one


@dataclass(frozen=True)
class Calls:
    each: tuple[Call, ...]
    names: tuple[str, ...]
    vectorized: bool

    def __call__(self, columns: Sequence[Sequence[Any]]) -> list[Values]:
        """The values at some points, which are given as a column for each variable."""
        if self.vectorized:
            return list(zip(*(self._at_many(call, columns) for call in self.each), strict=True))
        finished: list[Values] = []
        try:
            for point in zip(*columns, strict=True):
                finished.append(self.at(point))
        except Exception as error:
            vars(error)[FINISHED] = finished
            raise
        return finished

    def at(self, point: Sequence[Any]) -> Values:
        values = []
        for call in self.each:
            try:
                values.append(_value(self._invoke(call, point)))
            except Exception as error:
                values.append(self._undefined_or_raise(error, call, point))
        return tuple(values)

    def _invoke(self, call: Call, arguments: Sequence[Any]) -> Any:
        if call.by_name is None:
            return call.function(_array(arguments))
        try:
            if call.by_name:
                answer = call.function(**dict(zip(self.names, arguments, strict=True)))
            else:
                answer = call.function(*arguments)
        except (TypeError, AttributeError) as error:  # as from x[0], where there is one variable
            if not (call.as_array and _WANTS_AN_ARRAY.search(str(error))):
                raise
            return call.function(_array(arguments))
        if (
            self.vectorized
            and call.as_array
            and len(arguments) == 1
            and not getattr(answer, "ndim", 1)
        ):
            return call.function(_array(arguments))  # x[0] picked a point, and meant a variable
        return answer

    def _at_many(self, call: Call, columns: Sequence[Sequence[Any]]) -> list[Value]:
        import numpy as np

        count = len(columns[0])
        try:
            with np.errstate(divide="ignore", invalid="ignore"):
                answer = np.ma.asarray(self._invoke(call, [np.array(c) for c in columns]))
            if answer.shape not in ((), (count,)):
                raise _Unusable(f"it returned the shape {answer.shape} for {count} points.")
            listed = answer.tolist() if answer.shape else [answer.tolist()] * count
            values = list(map(_value, listed))
            if count > 1 and not answer.shape:
                self._check_constant(call, columns, values[0])
            return values
        except Exception as error:
            if count == 1 or isinstance(error, _Unusable):
                return [self._undefined_or_raise(error, call, [c[0] for c in columns])]
            whole_batch = error
        # An exception does not say which point raised it, so each is tried alone.
        values = [self._at_many(call, [[c[i]] for c in columns])[0] for i in range(count)]
        if not _is_domain_error(whole_batch):
            whole_batch.add_note(f"Raised by {call.label} for arrays. Is it vectorized?")
            raise whole_batch
        return values

    def _check_constant(self, call: Call, columns: Sequence[Sequence[Any]], value: Value) -> None:
        """One number for a batch is a constant, or a slip such as a sum without its axis."""
        count = len(columns[0])
        for at in {0, count // 2, count - 1}:
            if repr(self._at_many(call, [[c[at]] for c in columns])[0]) != repr(value):
                raise _Unusable(f"it returned one number for {count} points, as if with no axis=0.")

    def _undefined_or_raise(self, error: Exception, call: Call, point: Sequence[Any]) -> float:
        if _is_domain_error(error):
            return math.nan
        where = printable(", ".join(f"{n}={v}" for n, v in zip(self.names, point, strict=True)))
        if isinstance(error, _Unusable):
            mend = "Return one number for each point, or None where it is undefined."
            raise InputError(f"{call.label} at {where}: {error} {mend}") from None
        error.add_note(f"Raised by {call.label} at {where}.")
        raise error


class _Unusable(Exception):
    pass


def _array(arguments: Sequence[Any]) -> Any:
    """Of floats, as in SciPy, where those hold the values."""
    import numpy as np

    plain = np.array(arguments)
    is_exact = plain.dtype.kind == "f" or (plain.dtype.kind == "i" and abs(plain).max() <= 2**53)
    return np.array(arguments, dtype=float if is_exact else object)


def _is_domain_error(error: Exception) -> bool:
    if isinstance(error, ValueError):
        return any(message in str(error) for message in _DOMAIN_MESSAGES)
    return isinstance(error, _DOMAIN_ERRORS)


def _value(answer: Any) -> Value:
    if type(answer) is float:
        return answer
    if type(answer) is int and abs(answer) < _EXACT_INTEGERS:
        return float(answer)
    if answer is None or (isinstance(answer, Decimal) and answer.is_nan()):
        return math.nan
    if isinstance(answer, Decimal) and answer.is_infinite():
        return float(answer)
    if isinstance(answer, Integral | Fraction | Decimal):
        exact = Fraction(int(answer) if isinstance(answer, Integral) else answer)
        return rough(exact) if Fraction(repr(rough(exact))) == exact else exact
    if isinstance(answer, Real):
        return float(answer)
    if isinstance(answer, Complex):  # Python's root of a negative number
        return math.nan if answer.imag else float(answer.real)
    if getattr(answer, "shape", None) in ((), (1,)):
        return _value(answer.reshape(()).tolist())
    raise _Unusable(f"it returned {quote(answer)}.")


def rough(value: Value) -> float:
    """The nearest float. Rounding never puts two values in the wrong order."""
    try:
        return float(value)
    except OverflowError:
        return sys.float_info.max * (1 if value > 0 else -1)
