"""What may follow a value: uncertainties with their labels, limit deviations, and fits."""

import re
from collections.abc import Callable
from typing import TypeAlias

from qtymark.syntax.cursor import Cursor
from qtymark.syntax.numbers import require_number, without_last_zero
from qtymark.syntax.tree import Factor, Fit, Measure, Number, Unit, Value

UnitReader: TypeAlias = Callable[[], Unit | None]

_PLUS_MINUS = re.compile(r" *(?:\+/?-|±) *(?=[.,]?[0-9])")
_WORD = r"[^\W\d_]{2,20}\.?"
_LABEL = re.compile(rf" *\(({_WORD})\)| *_\{{({_WORD})\}}")
_DEVIATION = r"[-+][.,]?[0-9]"
_ZERO = r"0(?:[.,]0+)?(?![.,]?[0-9])"
# A hyphen that touches the value is the dash of a range, unless a solidus shows two deviations.
_FIRST = re.compile(rf" *(?=\+[.,]?[0-9]|-[0-9.,]+(?: [^ /0-9]+)?/[-+0])| +(?={_DEVIATION}|{_ZERO}[ /]*{_DEVIATION})")
_ZERO_WITH_UNIT = re.compile(rf" +(?={_ZERO} [^ /0-9]+/{_DEVIATION})")
_SECOND = re.compile(rf" */ *(?={_DEVIATION}|{_ZERO})| *(?={_DEVIATION})| +(?={_ZERO})")
_OPEN = re.compile(rf" *(?=\((?:{_DEVIATION}|{_ZERO}[ /]+{_DEVIATION}))")
_SCRIPT = re.compile(rf" *([_^])(?:(\{{) *(?={_DEVIATION}|{_ZERO})|(?={_DEVIATION}))")
_STARTS_TOLERANCE = re.compile(rf" *(?:[-+±^_(]|{_ZERO}(?: [^ /0-9]+/|[ /]*){_DEVIATION})")

# The letters of ISO 286. The grades below 5 are left to exponents, as in 14 m2, unless ⌀ shows a size.
_LETTERS = "(?:CD|EF|FG|JS|Z[ABC]|[A-HJKMNPR-VX-Z]|cd|ef|fg|js|z[abc]|[a-hjkmnpr-vx-z])"
_CLASS = rf"{_LETTERS}(?:1[0-8]|[5-9])"
_FINE_CLASS = rf"{_LETTERS}(?:1[0-8]|01|[0-9])"
_END = r"(?![\w°]|[.,][0-9])"
# Only H may touch the size, since 4k7, 3V6 and 1h15 are values. The x of 25 x8 multiplies.
_FIT = re.compile(rf"(?: +(?!x)|(?=H))({_CLASS}(?:/{_CLASS})?){_END}")
_FIT_OF_DIAMETER = re.compile(rf"(?: +|(?!x))({_FINE_CLASS}(?:/{_FINE_CLASS})?){_END}")
_MAY_BE_FIT = re.compile(r"(?: ?(?:mm|in)\b)? *[A-Za-z]{1,2}[0-9]")
_SIZE_UNIT = re.compile(r" ?(mm|in)\b")


def parse_fit(cursor: Cursor, *, is_diameter: bool) -> tuple[Fit, Unit | None] | None:
    """Read the `H7`, `H7/g6`, `H7 mm` or `mm H7` after a size."""
    if not cursor.sees(_MAY_BE_FIT):
        return None
    start = cursor.position
    before = _size_unit(cursor)
    match = cursor.take(_FIT_OF_DIAMETER if is_diameter else _FIT)
    if match is None:
        cursor.position = start
        return None
    return Fit(match[1], before is not None), before or _size_unit(cursor)


def _size_unit(cursor: Cursor) -> Unit | None:
    match = cursor.take(_SIZE_UNIT)
    if match is None:
        return None
    start, end = match.span(1)
    return Unit((Factor("", match[1], 1, None, start, end, end),), start, end)


def sees_zero_deviation(cursor: Cursor) -> bool:
    """True before the 0 of `25 mm 0 -0.1 mm`, which starts no further part of the value."""
    return cursor.sees(_FIRST) or cursor.sees(_ZERO_WITH_UNIT)


def with_tolerance(value: Value, cursor: Cursor, read_unit: UnitReader) -> Value:
    """The value with the uncertainties or deviations that follow it."""
    if not cursor.sees(_STARTS_TOLERANCE) or value.parts[-1].number.concise:
        return value
    if _LABEL.search(cursor.text, cursor.position) and (budget := _asymmetric_budget(value, cursor, read_unit)):
        return budget
    if cursor.sees(_PLUS_MINUS):
        return _uncertainties(value, cursor, read_unit)
    start = cursor.position
    deviations = _scripts(cursor, read_unit) or _bracketed(cursor, read_unit) or _deviations(cursor, read_unit)
    if len(deviations) == 1:
        value, deviations = _with_grouped_zero(value, deviations[0], cursor)
    if len(deviations) == 1 and not _may_deviate(value, deviations[0]):
        cursor.position = start
        return value
    return value._replace(tolerance=deviations, deviates=True) if deviations else value


def _spread(cursor: Cursor) -> Number:
    """The number of a tolerance, which has no uncertainty of its own."""
    number = require_number(cursor)
    if number.concise:
        cursor.position = number.start
        raise cursor.unexpected()
    return number


def _label(cursor: Cursor, *, is_expected: bool) -> str:
    """A word in brackets is a label only among others: in `5 ± 1 kg (dry)` it speaks of the whole value."""
    start = cursor.position
    match = cursor.take(_LABEL)
    word = match[1] or match[2] if match else ""
    if is_expected or word.startswith(("stat", "sys")) or cursor.sees(_PLUS_MINUS):
        return word
    cursor.position = start
    return ""


def _uncertainties(value: Value, cursor: Cursor, read_unit: UnitReader) -> Value:
    """`± 0.2 (stat) ± 0.3 (sys) GeV`. A label may stand before the unit or after it."""
    measures: list[Measure] = []
    labels: list[str] = []
    while cursor.take(_PLUS_MINUS):
        number = _spread(cursor)
        label = _label(cursor, is_expected=any(labels))
        measures.append(Measure(number, read_unit()))
        labels.append(label or _label(cursor, is_expected=any(labels)))
    return value._replace(tolerance=tuple(measures), labels=tuple(labels) if any(labels) else ())


def _asymmetric_budget(value: Value, cursor: Cursor, read_unit: UnitReader) -> Value | None:
    """`+0.3 -0.2 (stat) ± 0.1 (sys) pb`. Each uncertainty has a label, and one at least has two sides."""
    start = cursor.position
    numbers: list[Number] = []
    labels: list[str] = []
    while cursor.sees(_STARTS_TOLERANCE):
        if cursor.take(_PLUS_MINUS):
            sides = [_spread(cursor)._replace(sign="±")]
        else:
            sides = [side.number for side in _scripts(cursor, _no_unit) or _deviations(cursor, _no_unit)]
        label = _label(cursor, is_expected=bool(labels))
        if not label or (len(sides) != 2 and not (sides and sides[0].sign == "±")):
            numbers = []
            break
        numbers += sides
        labels += [""] * (len(sides) - 1) + [label]
    if not numbers or all(labels) or value.parts[-1].unit:
        cursor.position = start
        return None
    tolerance = (*map(Measure, numbers[:-1]), Measure(numbers[-1], read_unit()))
    return value._replace(tolerance=tolerance, deviates=True, labels=tuple(labels))


def _no_unit() -> None:
    return None


def _deviations(cursor: Cursor, read_unit: UnitReader) -> tuple[Measure, ...]:
    if not (cursor.take(_FIRST) or cursor.take(_ZERO_WITH_UNIT)):
        return ()
    first = Measure(_spread(cursor), read_unit())
    return (first, Measure(_spread(cursor), read_unit())) if cursor.take(_SECOND) else (first,)


def _bracketed(cursor: Cursor, read_unit: UnitReader) -> tuple[Measure, ...]:
    """`(+0.2/-0.1) mm`"""
    if not cursor.take(_OPEN):
        return ()
    cursor.open_bracket()
    deviations = [Measure(_spread(cursor), read_unit())]
    if cursor.take(_SECOND):
        deviations.append(Measure(_spread(cursor), read_unit()))
    cursor.close_bracket()
    number, unit = deviations[-1]
    return (*deviations[:-1], Measure(number, unit or read_unit()))


def _scripts(cursor: Cursor, read_unit: UnitReader) -> tuple[Measure, ...]:
    """`^{+0.2}_{-0.1} mm`, in either order, or one of the two."""
    numbers: dict[str, Number] = {}
    while script := cursor.take(_SCRIPT):
        if script[1] in numbers:
            cursor.position = script.start()
            raise cursor.unexpected()
        numbers[script[1]] = _spread(cursor)
        if script[2]:
            cursor.depth += 1
            cursor.close_bracket("}")
        if list(numbers) == ["^"] and not cursor.sees(_SCRIPT) and not _is_raised_deviation(numbers["^"]):
            cursor.position = script.start()
            raise cursor.unexpected()
    if not numbers:
        return ()
    *others, last = (numbers[mark] for mark in "^_" if mark in numbers)
    return (*map(Measure, others), Measure(last, read_unit()))


def _is_raised_deviation(number: Number) -> bool:
    """With nothing below it, the -8 of 2^{-8} is an exponent."""
    return number.sign == "+" and number.integer == "0"


def _with_grouped_zero(value: Value, deviation: Measure, cursor: Cursor) -> tuple[Value, tuple[Measure, ...]]:
    """In `25 +0.021 0` and `25.000 0 -0.1` the zero is the other deviation, not one more digit group."""
    if split := without_last_zero(deviation.number, cursor):
        return value, (Measure(split[0]), Measure(split[1], deviation.unit))
    number, unit = value.parts[-1]
    if unit is None and (split := without_last_zero(number, cursor)):
        return value._replace(parts=(*value.parts[:-1], Measure(split[0]))), (Measure(split[1]), deviation)
    return value, (deviation,)


def _may_deviate(value: Value, deviation: Measure) -> bool:
    """One deviation alone is small beside its value: 20 -30 °C is a careless range, and 2+3 a sum."""
    nominal, unit = value.parts[-1]
    if unit and deviation.unit and unit.factors[0].base != deviation.unit.factors[0].base:
        return deviation.unit.factors[0].base in ("%", "μm", "um")
    return is_small_beside(deviation.number, nominal)


def is_small_beside(small: Number, large: Number) -> bool:
    """True if the first number is a fifth of the second at most."""
    if small.power != large.power or not (small.integer and large.integer):
        return False
    places = max(len(small.fraction), len(large.fraction))
    one, other = (int(number.integer + number.fraction.ljust(places, "0")) for number in (small, large))
    return one * 5 <= other
