"""Values and their series: uncertainties, compound values, ranges, dimensions and lists."""

import re
from collections.abc import Callable
from typing import TypeAlias

from qtymark.base.characters import MINUS
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.numbers import parse_power, require_number
from qtymark.syntax.tolerances import parse_fit, sees_zero_deviation, with_tolerance
from qtymark.syntax.tree import Measure, Series, SeriesKind, Unit, Value
from qtymark.syntax.units import parse_unit

# Reads a unit's name at the cursor. The names come from a higher layer.
NameReader: TypeAlias = Callable[[Cursor], Unit | None]

_DIAMETER = re.compile(r"[⌀Øø∅] *")
_NEXT_PART = re.compile(r" *(?=[0-9¼-¾⅐-⅞])")
_OPEN = re.compile(r"\(")
_SEPARATORS: dict[SeriesKind, re.Pattern[str]] = {
    "range": re.compile(r" *(?:\.{2,3}|…|÷) *| +(?:to|do) +| +--? +|--?"),
    "product": re.compile(r" *[xX×*] *(?=[-+.,0-9(⌀Øø∅¼-¾⅐-⅞])"),
    "list": re.compile(r" *; *|(?:,? +(?:and|i)|,) +"),
}


def _may_go_on(part: Measure) -> bool:
    """True if a smaller part may follow, as 30 min does after 1 h."""
    return part.unit is not None and not part.number.concise


class ValueParser:
    """Reads values at a cursor. With `read_name` a unit may be typed in words."""

    def __init__(self, cursor: Cursor, read_name: NameReader | None = None) -> None:
        self.cursor = cursor
        self.read_name = read_name

    def unit(self) -> Unit | None:
        """Read a unit after any spaces, or leave the cursor where it is."""
        cursor = self.cursor
        start = cursor.position
        cursor.skip_spaces()
        unit = self.read_name(cursor) if self.read_name else None
        unit = unit or parse_unit(cursor, attached=0 < start == cursor.position)
        if unit is None:
            cursor.position = start
        return unit

    def series(self) -> Series:
        """Read one value, or a range, a product or a list of them."""
        if not self.cursor.sees(_OPEN):
            return self._sequence()
        series = self._bracketed()
        return self._sequence(series.values[0]) if series.kind == "single" else series

    def _sequence(self, first: Value | None = None) -> Series:
        cursor = self.cursor
        values = [first or self._value()]
        if cursor.at_end():
            return Series(tuple(values))
        for kind, separator in _SEPARATORS.items():
            while kind != "range" or len(values) == 1:
                start = cursor.position
                if not cursor.take(separator):
                    break
                if MINUS in cursor.source[start : cursor.position]:
                    # A true minus sign subtracts.
                    cursor.position = start
                    break
                if cursor.text[start : cursor.position] == "--" and values[0].parts[0].number.sign == MINUS:
                    # In `-20--5` the second hyphen is a sign; in `20--30` both are a dash.
                    cursor.position -= 1
                values.append(self._bracketed_value() if cursor.sees(_OPEN) else self._value())
            if len(values) > 1:
                return Series(tuple(values), kind)
        return Series(tuple(values))

    def _value(self) -> Value:
        cursor = self.cursor
        is_diameter = cursor.take(_DIAMETER) is not None
        number = require_number(cursor)
        if is_diameter and number.power is not None:
            # The e8 of ⌀25e8 is likelier a fit than a power of ten.
            cursor.position = number.start
            raise cursor.unexpected()
        fit, unit = parse_fit(cursor, is_diameter=is_diameter) or (None, self.unit())
        parts = [Measure(number, unit)]
        if cursor.at_end():
            return Value(tuple(parts), is_diameter=is_diameter, fit=fit)
        while _may_go_on(parts[-1]) and not fit and not sees_zero_deviation(cursor) and cursor.take(_NEXT_PART):
            parts.append(Measure(require_number(cursor), self.unit()))
            if parts[-1].unit is None:
                cursor.position = parts[-1].number.start
                raise cursor.unexpected()
        return with_tolerance(Value(tuple(parts), is_diameter=is_diameter, fit=fit), cursor, self.unit)

    def _bracketed_value(self) -> Value:
        series = self._bracketed()
        if series.kind != "single":
            raise self.cursor.unexpected()
        return series.values[0]

    def _bracketed(self) -> Series:
        """Read `(100 ± 2) g` or `(20..30) °C`, and hand the power and unit to every number."""
        cursor = self.cursor
        start = cursor.position
        cursor.open_bracket()
        inner = self._sequence()
        cursor.close_bracket()
        power = parse_power(cursor)
        unit = self.unit()
        measures = inner.measures
        has_own_power = any(m.number.power is not None or m.number.vulgar for m in measures)
        clash = any(m.unit for m in measures) or (power is not None and has_own_power)
        if clash or len(measures) == 1 or any(value.bracketed for value in inner.values):
            cursor.position = start
            raise cursor.unexpected()

        def share(old: tuple[Measure, ...]) -> tuple[Measure, ...]:
            return tuple(Measure(m.number if power is None else m.number._replace(power=power), unit) for m in old)

        single = inner.kind == "single"
        values = tuple(
            value._replace(parts=share(value.parts), tolerance=share(value.tolerance), bracketed=single)
            for value in inner.values
        )
        return Series(values, inner.kind, "", not single)
