"""Arithmetic on values, as the annexes print it: `1 J/1 s`, `(π/180) rad`, `1 V : [1 A : (1 s)]`."""

import re

from qtymark.syntax.numbers import require_number
from qtymark.syntax.tree import Formula, Measure, Unit
from qtymark.syntax.values import ValueParser

_OPERATOR = re.compile(r" *(/|·|×|\*) *| +(:|x) +")
_PI = re.compile(r" *(?:π|\\?pi\b)")
_OPEN = re.compile(r"[(\[]")
_JUXTAPOSED = re.compile(r" +(?=[0-9])")
_CLOSING = {"(": ")", "[": "]"}


def parse_formula(parser: ValueParser) -> Formula:
    """Read operands and the signs between them."""
    cursor = parser.cursor
    items = _operand(parser)
    while True:
        if operator := cursor.take(_OPERATOR):
            sign = operator[1] or operator[2]
            items.append("×" if sign in "x*" else sign)
        elif isinstance(items[-1], Measure) and items[-1].unit and cursor.take(_JUXTAPOSED):
            items.append(" ")
            items += _operand(parser)
            if not (isinstance(items[-1], Measure) and items[-1].unit):
                raise cursor.unexpected()
            continue
        else:
            return Formula(tuple(items))
        items += _operand(parser)


def _operand(parser: ValueParser) -> list[Measure | Unit | str]:
    cursor = parser.cursor
    items: list[Measure | Unit | str]
    if cursor.sees(_OPEN):
        bracket = cursor.text[cursor.position]
        cursor.open_bracket()
        items = [bracket, *parse_formula(parser).items, _CLOSING[bracket]]
        cursor.close_bracket(_CLOSING[bracket])
    elif cursor.take(_PI):
        items = ["π"]
    else:
        measure = Measure(require_number(cursor, fractions=False), parser.unit())
        if measure.unit or not cursor.take(_PI):
            return [measure]
        items = [measure, "π"]
    unit = None if cursor.sees(_OPERATOR) else parser.unit()
    return [*items, unit] if unit else items
