"""A whole quantity: terms joined by relations, as in `v = 5 m/s = 18 km/h`."""

import re

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.formulas import parse_formula
from qtymark.syntax.symbols import parse_symbol
from qtymark.syntax.tree import Statement, Symbol, Term, Unit
from qtymark.syntax.values import NameReader, ValueParser

_RELATION = re.compile(r" *(>=|<=|~=|!=|[=≈<>≤≥≠≪≫~]) *")
_TYPED_RELATIONS = {">=": "≥", "<=": "≤", "~=": "≈", "~": "≈", "!=": "≠"}
_END_OF_TERM = re.compile(r" *(?:$|[=≈<>≤≥≠≪≫~]|!=)")
_STARTS_VALUE = re.compile(r"[-+±( ]*(?:\+/-)? *(?:[.,]?[0-9]|[⌀Øø∅] *[.,]?[0-9]|[¼-¾⅐-⅞]|π|\\?pi\b *[^ =])|\[")
_STARTS_NUMBER = re.compile(r"(?!1/)[0-9]")
_RECIPROCAL = re.compile(r"1/\(? *[^0-9 (π]")

_EMPTY = Words("the role is empty; write a value in it")


def parse_statement(source: str, read_name: NameReader | None = None) -> Statement:
    """Parse a whole quantity, or raise `UnreadableError`."""
    cursor = Cursor(source)
    if cursor.at_end():
        raise UnreadableError(_EMPTY)
    parser = ValueParser(cursor, read_name)
    cursor.skip_spaces()
    if cursor.sees(_STARTS_NUMBER):
        terms = [_value_or_formula(parser)]
    elif comparator := _relation(cursor):
        terms = [parser.series()._replace(comparator=comparator)]
    else:
        terms = [_bare_unit(parser) or _term(parser)]
    relations = []
    while not cursor.at_end():
        relation = _relation(cursor)
        if not relation:
            raise cursor.unexpected()
        relations.append(relation)
        terms.append(_term(parser))
    return Statement(tuple(terms), tuple(relations))


def parse_bare_unit(source: str, read_name: NameReader | None = None) -> Unit:
    """Parse a unit that stands alone, or raise `UnreadableError`."""
    cursor = Cursor(source)
    unit = ValueParser(cursor, read_name).unit()
    if unit is None or not cursor.at_end():
        raise cursor.unexpected()
    return unit


def _relation(cursor: Cursor) -> str:
    match = cursor.take(_RELATION)
    return _TYPED_RELATIONS.get(match[1], match[1]) if match else ""


def _bare_unit(parser: ValueParser) -> Unit | None:
    cursor = parser.cursor
    if (cursor.sees(_STARTS_VALUE) and not cursor.sees(_RECIPROCAL)) or _RELATION.search(cursor.text):
        return None
    unit = parser.unit()
    if unit is None or not cursor.at_end():
        raise cursor.unexpected()
    return unit


def _term(parser: ValueParser) -> Term:
    return _value_or_formula(parser) if parser.cursor.sees(_STARTS_VALUE) else _symbol(parser.cursor)


def _value_or_formula(parser: ValueParser) -> Term:
    cursor = parser.cursor
    start = cursor.position
    try:
        series = parser.series()
        if cursor.sees(_END_OF_TERM):
            return series
        problem = cursor.unexpected()
    except UnreadableError as error:
        problem = error
    cursor.position, cursor.depth = start, 0
    try:
        formula = parse_formula(parser)
    except UnreadableError:
        raise problem from None
    if not cursor.sees(_END_OF_TERM):
        raise problem
    return formula


def _symbol(cursor: Cursor) -> Symbol:
    start = cursor.position
    symbol = parse_symbol(cursor)
    if symbol is None or not cursor.sees(_END_OF_TERM):
        cursor.position = start
        raise cursor.unexpected()
    return symbol
