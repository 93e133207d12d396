"""Values and their series: uncertainties, compound values, ranges, dimensions and lists."""

import re
from collections.abc import Callable
from typing import TypeAlias

from qtymark.base.characters import MINUS
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.numbers import parse_number, parse_power
from qtymark.syntax.tree import Measure, Number, Series, SeriesKind, Unit, Value
from qtymark.syntax.units import parse_unit

# Reads a unit's name at the cursor. The names come from a higher layer.
NameReader: TypeAlias = Callable[[Cursor], Unit | None]

_PLUS_MINUS = re.compile(r" *(?:\+/?-|±) *(?=[.,]?[0-9])")
_UPPER = re.compile(r" *(?=\+[.,]?[0-9]|[-0][0-9.,]*(?: [^ /0-9]+)?/-[.,]?[0-9])")
_LOWER = re.compile(r" */ *(?=[-+0])| *(?=[-+][.,]?[0-9])")
_TEX_UPPER = re.compile(r" *\^\{(?=[-+0])")
_TEX_LOWER = re.compile(r"\} *_\{(?=[-+0])")
_NEXT_PART = re.compile(r" *(?=[0-9])")
_OPEN = re.compile(r"\(")
_SEPARATORS: dict[SeriesKind, re.Pattern[str]] = {
    "range": re.compile(r" *(?:\.{2,3}|…|÷) *| +(?:to|do) +| +--? +|--?"),
    "product": re.compile(r" *[xX×*] *(?=[-+.,0-9(])"),
    "list": re.compile(r" *; *|(?:,? +(?:and|i)|,) +"),
}


class ValueParser:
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

    def measure(self) -> Measure:
        return Measure(self._number(), self.unit())

    def series(self) -> Series:
        if not self.cursor.sees(_OPEN):
            return self._sequence()
        series = self._bracketed()
        return self._sequence(series.values[0]) if series.kind == "single" else series

    def _number(self) -> Number:
        number = parse_number(self.cursor)
        if number is None:
            raise self.cursor.unexpected()
        return number

    def _sequence(self, first: Value | None = None) -> Series:
        cursor = self.cursor
        values = [first or self._value()]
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
        parts = [self.measure()]
        while parts[-1].unit and cursor.take(_NEXT_PART):
            parts.append(self.measure())
            if parts[-1].unit is None:
                cursor.position = parts[-1].number.start
                raise cursor.unexpected()
        return Value(tuple(parts), self._tolerance())

    def _tolerance(self) -> tuple[Measure, ...]:
        cursor = self.cursor
        if cursor.take(_PLUS_MINUS):
            return (self.measure(),)
        if cursor.take(_TEX_UPPER):
            upper = Measure(self._number())
            if not cursor.take(_TEX_LOWER):
                raise cursor.unexpected()
            lower = self._number()
            cursor.depth += 1
            cursor.close_bracket("}")
            return (upper, Measure(lower, self.unit()))
        if cursor.take(_UPPER):
            upper = self.measure()
            if not cursor.take(_LOWER):
                raise cursor.unexpected()
            return (upper, self.measure())
        return ()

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
        clash = any(m.unit or (power is not None and m.number.power is not None) for m in measures)
        if clash or len(measures) == 1 or any(value.bracketed for value in inner.values):
            cursor.position = start
            raise cursor.unexpected()

        def share(old: tuple[Measure, ...]) -> tuple[Measure, ...]:
            return tuple(Measure(m.number if power is None else m.number._replace(power=power), unit) for m in old)

        single = inner.kind == "single"
        values = tuple(Value(share(value.parts), share(value.tolerance), single) for value in inner.values)
        return Series(values, inner.kind, "", not single)
