"""Exact fractions to printed digits. No value passes through a float."""

from fractions import Fraction

from qtymark.base import limits
from qtymark.base.characters import MINUS
from qtymark.syntax.tree import Number

# Past this many zeros a computed value gets a power of ten.
_LONGEST_POSITIONAL = 12
LEAST_FIGURES = 2
# Kept where a later rounding will remove them, so that nothing is rounded twice.
SPARE_DIGITS = 2 * limits.ROUNDING_DIGITS
# A fraction such as 3/4 is exact, and counts as this many figures.
_FIGURES_OF_FRACTION = 3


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
    """The nearest whole multiple of 10^place."""
    step = Fraction(10) ** place
    steps = abs(value) / step
    whole = round(steps) if rounding == "half-even" else int(steps + Fraction(1, 2))
    return whole * step * (-1 if value < 0 else 1)


def place_for_figures(value: Fraction, figures: int, rounding: str = "half-up") -> int:
    """Where to round so that `figures` digits remain, also when 9.99 becomes 10.0."""
    return leading_place(round_at(value, leading_place(value) - figures + 1, rounding)) - figures + 1


def with_least_figures(value: Fraction, place: int, rounding: str = "half-up") -> int:
    """`place`, or a finer one where rounding there would leave one figure: 7 kg is 15 lb, not 20 lb."""
    if round_at(value, place) == value:
        return place
    return min(place, place_for_figures(value, LEAST_FIGURES, rounding))


def significant_figures(number: Number) -> int:
    """The typed digits after any leading zeros."""
    figures = len((number.integer + number.fraction).lstrip("0")) or 1
    return max(figures + 1, _FIGURES_OF_FRACTION) if number.vulgar else figures


def to_number(value: Fraction, place: int, power: int | None = None, sign: str = "") -> Number:
    """Print `value`, which is a whole multiple of 10^place, down to that place."""
    decimals = max((power or 0) - place, 0)
    digits = str(int(abs(value) / Fraction(10) ** ((power or 0) - decimals))).zfill(decimals + 1)
    cut = len(digits) - decimals
    if sign != "±" and (value < 0 or sign == MINUS):
        sign = MINUS if value < 0 else ""
    return Number(sign, digits[:cut], digits[cut:], power)


def fitting_power(value: Fraction, place: int, typed_power: int | None) -> int | None:
    """The power of ten for a computed value: one if the author used one, or if the zeros would be too many."""
    lead = leading_place(value)
    is_short = abs(lead) < 3 and place <= 0
    wanted = (typed_power is not None and not is_short) or place > _LONGEST_POSITIONAL or lead < -_LONGEST_POSITIONAL
    return lead if wanted and lead else None
