"""One of Pyomo's variables as one of Cubage's."""

import math
from fractions import Fraction
from typing import Any

from pyomo.core.kernel.variable import IVariable

from cubage.errors import InputError, quote
from cubage.formula.expression import Expression, named
from cubage.formula.numbers import decimal_places, rational
from cubage.pyomo.expressions import constant, exact


class ConvertedVariable:
    def __init__(self, variable: Any, name: str) -> None:
        self.original, self.name = variable, name
        self.conditions: list[Expression] = []  # what its domain cannot say
        self._members: dict[Fraction, Any] = {}  # of a set, by their value in the model
        self._scale = 1  # of those values, since a set may hold thirds
        if variable.is_logical_type():
            raise InputError(
                f"{quote(variable.name)} is a BooleanVar. Use a Var with domain=Binary."
            )
        try:
            self.low, self.high = (
                exact(end) if has_it else None
                for end, has_it in zip(
                    variable.bounds, (variable.has_lb(), variable.has_ub()), strict=True
                )
            )
        except (ArithmeticError, TypeError, ValueError):
            raise InputError(
                f"a bound of {quote(variable.name)} is not a finite number. Check its domain too."
            ) from None
        self.domain = self._domain()  # the arguments of `Model.variable`
        low, high = self.domain.get("min"), self.domain.get("max")
        if self.domain.get("values") == [] or (low is not None and high is not None and low > high):
            self.domain = {"values": [0]}
            self.conditions = [constant(0) == 1]
        self.expression = named(name) if self._scale == 1 else named(name) / self._scale

    @property
    def is_real(self) -> bool:
        return "real" in self.domain

    @property
    def is_open(self) -> bool:
        return "values" not in self.domain and None in (self.low, self.high)

    def value(self, setting: Any) -> Any:
        """For Pyomo: a float, a whole number, or the very member of its set."""
        return float(setting) if self.is_real else self._members.get(Fraction(setting), setting)

    def setting(self) -> Fraction:
        """Its present value. Without one, the value nearest to zero."""
        if self.original.value is not None:
            number = exact(self.original.value) * self._scale
            return number if self.is_real else Fraction(round(number))
        ends = (self.domain.get("min"), self.domain.get("max"))
        if "values" not in self.domain and (ends[0] or 0) <= 0 <= (ends[1] or 0):
            return Fraction()
        candidates = self.domain.get("values", [end for end in ends if end is not None])
        return Fraction(min(candidates, key=abs))

    def _domain(self) -> dict[str, Any]:
        variable, low, high = self.original, self.low, self.high
        if variable.is_continuous():
            return {"min": self._decimal(low, -1), "max": self._decimal(high, 1), "real": True}
        # Pyomo calls any set with steps of one integer, 0.5, 1.5 and 2.5 among them.
        ends = () if isinstance(variable, IVariable) else variable.domain.bounds()
        if variable.is_integer() and all(end is None or end % 1 == 0 for end in ends):
            return {
                "min": None if low is None else math.ceil(low),
                "max": None if high is None else math.floor(high),
            }
        if not variable.domain.isfinite():
            raise InputError(
                f"the variable {quote(variable.name)} has an endless domain with gaps. "
                "Give it Reals, Integers or a finite set."
            )
        meant = {exact(member): member for member in variable.domain}
        self._scale = math.lcm(*(value.denominator for value in meant))
        self._members = {
            value * self._scale: member
            for value, member in meant.items()
            if (low is None or low <= value) and (high is None or value <= high)
        }
        return {"values": list(self._members)}

    def _decimal(self, end: Fraction | None, side: int) -> Fraction | None:
        """An end must be a decimal, so one such as a third is widened, and held by a condition."""
        if end is None or decimal_places(rational(end)) is not None:
            return end
        self.conditions.append(side * named(self.name) <= constant(side * end))
        return side * Fraction(math.ceil(side * end * 10**6), 10**6)
