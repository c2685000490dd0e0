"""Variables whose values cannot be counted: real ones, and ranges that lack an end."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Any

from flint import fmpq

from cubage.errors import InputError
from cubage.formula.evaluation import at_rising_precision
from cubage.formula.numbers import decimal_places, plain, rational
from cubage.formula.reals import ZERO, Real, midpoint, reported, sign

_DIGITS = Context(prec=17)


class Rounded(Decimal):
    """A value that an equation or a vertex fixes, to 17 digits. A model reads it as that value."""

    exact: Callable[[], Real]  # at the precision in force

    def __reduce__(self) -> tuple[Any, ...]:
        return Decimal, (str(self),)

    def moved(self, amount: fmpq) -> "Rounded":
        """The same value, under the digits of one that lies a little beside it."""
        value = self.exact()
        beside = (value if isinstance(value, fmpq) else midpoint(value)) + amount
        digits = Rounded(_DIGITS.divide(int(beside.p), int(beside.q)))
        digits.exact = self.exact
        return digits


def rounded(exact: Callable[[], Real]) -> "fmpq | Rounded":
    """The value as a real variable holds it: itself, where it is a short decimal."""

    def work_out(bits: int) -> fmpq | Rounded:
        value = exact()
        digits = Rounded(_DIGITS.divide(*reported(value).as_integer_ratio()))
        if isinstance(value, fmpq) and value == rational(digits):
            return value
        digits.exact = exact
        return digits

    return at_rising_precision(work_out)


@dataclass(frozen=True, slots=True)
class Uncounted:
    low: fmpq | None
    high: fmpq | None

    @property
    def count(self) -> int:
        raise InputError("this needs variables that take steps between two ends.")

    def holds(self, value: Real) -> bool:
        is_low = self.low is not None and sign(value - self.low) < 0
        return not is_low and (self.high is None or sign(value - self.high) <= 0)

    def _ends(self) -> dict[str, Any]:
        ends = {"min": self.low, "max": self.high}
        return {key: plain(end) for key, end in ends.items() if end is not None}


@dataclass(frozen=True, slots=True)
class RealRange(Uncounted):
    """A point holds the value itself in place of an index: a rational, or a `Rounded`."""

    def value(self, index: Any) -> Any:
        return index.exact() if isinstance(index, Rounded) else index

    def setting(self, index: Any) -> int | Decimal:
        return index if isinstance(index, Rounded) else plain(index)

    def index_of(self, setting: object) -> Any:
        if isinstance(setting, Rounded):
            index: fmpq | Rounded = setting
        elif decimal_places(index := rational(setting)) is None:
            index = rounded(lambda: rational(setting))
        return index if at_rising_precision(lambda _: self.holds(self.value(index))) else None

    def to_spec(self) -> Any:
        return self._ends() | {"real": True}


@dataclass(frozen=True, slots=True)
class OpenRange(Uncounted):
    """Its steps count from the end that it has, or else from zero. An index may be negative."""

    step: fmpq

    @property
    def start(self) -> fmpq:
        return next((end for end in (self.low, self.high) if end is not None), ZERO)

    def value(self, index: int) -> fmpq:
        return self.start + self.step * index

    def setting(self, index: int) -> int | Decimal:
        return plain(self.value(index))

    def index_of(self, setting: object) -> int | None:
        position = ((value := rational(setting)) - self.start) / self.step
        return int(position.p) if position.q == 1 and self.holds(value) else None

    def to_spec(self) -> Any:
        return self._ends() | {"step": plain(self.step)}
