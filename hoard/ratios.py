"""Competitive ratios, compared exactly even where they are too long to write."""

from dataclasses import dataclass
from fractions import Fraction

from hoard import sylvester
from hoard.errors import BadInput
from hoard.files.numerals import numeral
from hoard.surds import PHI, Surd

WRITTEN_OUT = 15
"""S_15 has some 3,300 digits above the line and as many below. From there on a sum keeps its name."""


@dataclass(frozen=True)
class Ratio:
    """A number, or else the sum S_`terms` or T_`terms` that is too long to write; S_inf has `terms` None."""

    value: Fraction | Surd | None
    series: str = "S"
    terms: int | None = None

    def __str__(self) -> str:
        if self.value is None:
            return f"{self.series}_{self.terms or 'inf'}"
        if isinstance(self.value, Surd):
            return "phi" if self.value.radicand == 5 and self.value == PHI else str(self.value)
        return numeral(self.value)

    def enclosure(self, level: int = 6) -> tuple[Fraction, Fraction]:
        """Fractions on both sides. Each level doubles the digits that they share."""
        if self.value is None:
            return sylvester.S(min(level, WRITTEN_OUT)), sylvester.T(min(level, WRITTEN_OUT))
        if not isinstance(self.value, Surd):
            return self.value, self.value
        lost = int(abs(self.value.coefficient)).bit_length() * 3 // 10  # the digits that a large factor costs
        return self.value.enclosure(2**level // 5 + 1 + lost)

    def _rank(self) -> Fraction:
        """S_N rises and T_N falls to S_inf."""
        return Fraction(-1 if self.series == "S" else 1, self.terms) if self.terms else Fraction(0)

    def __lt__(self, other: "Ratio") -> bool:
        if self.value is None and other.value is None:
            return self._rank() < other._rank()
        if self.value is not None and other.value is not None:
            if len({each.radicand for each in (self.value, other.value) if isinstance(each, Surd)}) < 2:
                return self.value < other.value
        for level in range(3, WRITTEN_OUT + 1):
            # Two fractions were compared above, and any other number lies strictly inside its enclosure.
            (a, b), (c, d) = self.enclosure(level), other.enclosure(level)
            if b <= c or d <= a:
                return b <= c
        raise BadInput("two ratios agree in thousands of digits, and cannot be told apart")

    def __le__(self, other: "Ratio") -> bool:
        return not other < self


def sylvester_sum(terms: int | None, series: str = "S") -> Ratio:
    """
    >>> print(sylvester_sum(4), sylvester_sum(40), sylvester_sum(None), sylvester_sum(40) < sylvester_sum(None))
    71/42 S_40 S_inf True
    """
    if terms is None:
        return Ratio(None)
    return Ratio(getattr(sylvester, series)(terms)) if terms <= WRITTEN_OUT else Ratio(None, series, terms)
