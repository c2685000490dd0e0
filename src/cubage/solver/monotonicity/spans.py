"""Closed intervals with exact ends, so that a slope of exactly zero stays zero."""

import math
from fractions import Fraction
from typing import NamedTuple

End = Fraction | float  # a float is always infinite


class Span(NamedTuple):
    low: End
    high: End

    def plus(self, other: "Span") -> "Span":
        return Span(_sum(self.low, other.low), _sum(self.high, other.high))

    def times(self, other: "Span") -> "Span":
        products = [_product(a, b) for a in self for b in other]
        return Span(min(products), max(products))

    def negated(self) -> "Span":
        return Span(-self.high, -self.low)

    def hull(self, other: "Span") -> "Span":
        return Span(min(self.low, other.low), max(self.high, other.high))

    def meet(self, other: "Span") -> "Span":
        return Span(max(self.low, other.low), min(self.high, other.high))


def span(low: float, high: float) -> Span:
    """The lower end must be below plus infinity, and the upper one above minus infinity."""
    return Span(*(Fraction(end) if math.isfinite(end) else end for end in (low, high)))


def around(rounded: float) -> Span:
    """Holds the number of which this is the nearest float."""
    return span(math.nextafter(rounded, -math.inf), math.nextafter(rounded, math.inf))


def _sum(a: End, b: End) -> End:
    return a if isinstance(a, float) else b if isinstance(b, float) else a + b


def _product(a: End, b: End) -> End:
    if not a or not b:
        return Fraction(0)
    if isinstance(a, float) or isinstance(b, float):
        return math.inf if (a > 0) == (b > 0) else -math.inf
    return a * b


LEVEL = span(0, 0)
UNIT = span(1, 1)
UPWARD = span(0, math.inf)
ANY = span(-math.inf, math.inf)
