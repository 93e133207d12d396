"""Exact fractions to printed digits. No value passes through a float."""

from fractions import Fraction

from qtymark.base.characters import MINUS
from qtymark.syntax.tree import Number

# Past this many zeros a computed value gets a power of ten.
_LONGEST_POSITIONAL = 12


def leading_place(value: Fraction) -> int:
    """The power of ten of the first digit; 0 for zero."""
    size = abs(value)
    if not size:
        return 0
    place = (size.numerator.bit_length() - size.denominator.bit_length()) * 30103 // 100000 - 2
    while Fraction(10) ** (place + 1) <= size:
        place += 1
    return place


def round_at(value: Fraction, place: int, rounding: str = "half-up") -> Fraction:
    step = Fraction(10) ** place
    steps = abs(value) / step
    whole = round(steps) if rounding == "half-even" else int(steps + Fraction(1, 2))
    return whole * step * (-1 if value < 0 else 1)


def place_for_figures(value: Fraction, figures: int, rounding: str = "half-up") -> int:
    """Where to round so that `figures` digits remain, also when 9.99 becomes 10.0."""
    return leading_place(round_at(value, leading_place(value) - figures + 1, rounding)) - figures + 1


def significant_figures(number: Number) -> int:
    return len((number.integer + number.fraction).lstrip("0")) or 1


def to_number(value: Fraction, place: int, power: int | None = None, sign: str = "") -> Number:
    """Print `value`, which is a whole multiple of 10^place, down to that place."""
    decimals = max((power or 0) - place, 0)
    digits = str(int(abs(value) / Fraction(10) ** ((power or 0) - decimals))).zfill(decimals + 1)
    cut = len(digits) - decimals
    if value < 0 or sign == MINUS:
        sign = MINUS if value < 0 and sign != "±" else "±" if sign == "±" else ""
    return Number(sign, digits[:cut], digits[cut:], power)


def fitting_power(value: Fraction, place: int, typed_power: int | None) -> int | None:
    """The power of ten for a computed value: one if the author used one, or if the zeros would be too many."""
    lead = leading_place(value)
    is_short = abs(lead) < 3 and place <= 0
    wanted = (typed_power is not None and not is_short) or place > _LONGEST_POSITIONAL or lead < -_LONGEST_POSITIONAL
    return lead if wanted and lead else None
