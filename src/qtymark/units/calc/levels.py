"""Levels that have a reference, such as dBm, and the amounts that they stand for."""

from decimal import Context
from fractions import Fraction
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.tree import Unit
from qtymark.units.calc.scales import Scale, Scales

# Ten digits are computed to spare, so that a level and its inverse cancel exactly.
_WORKING = Context(prec=80)
_KEPT_PLACES = 70

_TOO_HIGH = Words("the level is too large to compute with")
_NOT_POSITIVE = Words("only a value above zero has a level")


class Level(NamedTuple):
    """`per_decade` is 10 dB for a power, and 20 dB for a voltage or a pressure."""

    reference: Scale
    per_decade: int

    def amount(self, decibels: Fraction) -> Fraction:
        """What a level stands for, in base units."""
        decades = decibels / self.per_decade
        if abs(decades) > limits.POWER_OF_TEN:
            raise UnreadableError(_TOO_HIGH)
        ratio = _WORKING.power(10, _WORKING.divide(decades.numerator, decades.denominator))
        return self.reference.factor * Fraction(ratio)

    def decibels(self, amount: Fraction) -> Fraction:
        """The level of an amount in base units."""
        if amount <= 0:
            raise UnreadableError(_NOT_POSITIVE)
        ratio = amount / self.reference.factor
        decades = _WORKING.log10(_WORKING.divide(ratio.numerator, ratio.denominator))
        return round(Fraction(decades) * self.per_decade, _KEPT_PLACES)


def level_of(unit: Unit | None, scales: Scales) -> Level | None:
    """None unless the unit is one level with a reference."""
    ref = unit.sole if unit else None
    if ref is None or ref.kind.reference is None:
        return None
    return Level(scales.of_text(ref.kind.reference), 20 if "root-power" in ref.kind.traits else 10)


def is_in_decibels(unit: Unit | None) -> bool:
    """True of the dB in `10 dBm ± 1 dB`, and of the dBm in `10 ± 1 dBm`."""
    ref = unit.sole if unit else None
    return ref is not None and "level" in ref.kind.traits and ref.symbol.startswith("dB")
