"""Numbers that remember their printed digits, and arithmetic on what those digits allow."""

import math
from collections.abc import Callable
from typing import NamedTuple

# Room for floating-point error when two ranges are compared.
SLACK = 1e-9


class Span(NamedTuple):
    """A value, and the limits that rounding allows."""

    value: float
    low: float
    high: float

    def mapped(self, rising: Callable[[float], float]) -> "Span":
        return Span(rising(self.value), rising(self.low), rising(self.high))

    def scaled(self, factor: float) -> "Span":
        return Span(self.value * factor, self.low * factor, self.high * factor)

    def size(self) -> "Span":
        """The span of the absolute value."""
        return Span(abs(self.value), max(self.low, -self.high, 0.0), max(-self.low, self.high))

    def over(self, divisor: "Span") -> "Span":
        """The quotient of two spans that are not negative."""
        high = self.high / divisor.low if divisor.low > 0 else math.inf
        value = self.value / divisor.value if divisor.value > 0 else math.inf
        return Span(value, self.low / divisor.high if divisor.high > 0 else math.inf, high)

    def meets(self, other: "Span") -> bool:
        """Whether two spans that are not negative could be the same number."""
        return self.low <= other.high * (1 + SLACK) and other.low <= self.high * (1 + SLACK)

    @property
    def width(self) -> float:
        return self.high - self.low

    @property
    def relative_width(self) -> float:
        return self.width / abs(self.value) if self.value else math.inf


class Number(NamedTuple):
    """A printed number. `error` is half a unit of its last digit."""

    value: float
    error: float
    text: str

    @classmethod
    def exactly(cls, value: float) -> "Number":
        return cls(float(value), 0.0, repr(float(value)))

    def span(self, exact: bool = False) -> Span:
        error = 0.0 if exact else self.error
        return Span(self.value, self.value - error, self.value + error)


class PrintedP(NamedTuple):
    """A printed p-value, as the range it allows. `low` is None for NS, which depends on a level."""

    text: str
    low: float | None
    high: float

    def span(self, level: float) -> Span:
        low = level if self.low is None else self.low
        return Span((low + self.high) / 2, low, self.high)
