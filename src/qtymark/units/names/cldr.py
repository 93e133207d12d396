"""Names in other languages, as far as CLDR has them."""

from decimal import Decimal

from babel import Locale
from babel.numbers import format_decimal
from babel.units import UnknownUnitError, format_unit, get_unit_name

from qtymark.syntax.tree import Number

_RENAMED = {
    "degree-Celsius": "celsius",
    "degree-Fahrenheit": "fahrenheit",
    "metric-ton": "tonne",
    "meter-per-second-squared": "meter-per-square-second",
    "millimeter-of-mercury": "millimeter-ofhg",
    "arcminute": "arc-minute",
    "arcsecond": "arc-second",
    "degree": "angle-degree",
    "day": "duration-day",
}


def cldr_name(american_name: str, number: Number | None, locale: str) -> str | None:
    """The name that agrees with `number`. CLDR's unit ids are American names with hyphens."""
    unit = american_name.replace(" ", "-")
    unit = _RENAMED.get(unit, unit)
    ids = map(str, Locale.parse("en").unit_display_names)
    # Babel matches by suffix, which would take "meter" for "square-meter".
    unit = next((known for known in ids if unit in (known, known.partition("-")[2])), "")
    try:
        if not unit or not get_unit_name(unit, locale=locale):
            return None
        value = Decimal(1) if number is None else Decimal(f"{number.integer or 1}.{number.fraction}")
        value = value.scaleb(number.power) if number and number.power else value
        phrase = format_unit(value, unit, format="0", locale=locale)
    except (UnknownUnitError, ArithmeticError):
        return None
    return phrase.replace(format_decimal(value, format="0", locale=locale), "", 1).strip()
