"""Numbers: signs, both decimal markers, digit groups, concise uncertainty and powers of ten."""

import re

from qtymark.base import limits
from qtymark.base.characters import FLATTEN, MINUS
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.tree import Number

_SIGN = re.compile(r"(?:(\+/?-|±)|(-)|(\+)) *(?=[.,]?[0-9])")
_DIGITS = re.compile(
    r"""(?:
        (?P<grouped>[1-9][0-9]{0,2}
            (?:(?:,[0-9]{3}){2,}|(?:\.[0-9]{3}){2,}|,[0-9]{3}(?=\.[0-9])|\.[0-9]{3}(?=,[0-9]))(?![0-9]))
        | (?P<integer>[0-9]{1,3}(?:[ ][0-9]{3}(?![0-9]))+|[0-9]+)
        | (?=[.,][0-9])
    )(?:(?P<marker>[.,])(?P<fraction>[0-9]{3}(?:[ ][0-9]{3}(?![0-9]))*(?:[ ](?!1/)[0-9]{1,4})?(?![0-9])|[0-9]+))?""",
    re.VERBOSE,
)
_CONCISE = re.compile(r" ?\(([0-9]+(?:[.,][0-9]+)?)\)")
_RAISED = r"(?:(?:\^|\*\*)(?:([-+]?[0-9]+)|\(([-+]?[0-9]+)\)|\{([-+]?[0-9]+)\})|([⁻⁺]?[⁰¹²³⁴-⁹]+))"
_POWER = re.compile(rf"[eE]([-+]?[0-9]+)| *[xX×·*] *10{_RAISED}")
_BARE_POWER = re.compile(rf"10{_RAISED}(?![.,][0-9]|\}}?_)")
_NOT_DIGIT = re.compile("[ .,]")

_POWER_TOO_LARGE = Words(
    "a power of ten must be between -{limit} and {limit}",
    "wykładnik potęgi dziesięciu musi mieścić się między -{limit} a {limit}",
)


def parse_number(cursor: Cursor) -> Number | None:
    start = cursor.position
    signed = cursor.take(_SIGN)
    sign = "" if signed is None else "±" if signed[1] else MINUS if signed[2] else "+"
    if bare := cursor.take(_BARE_POWER):
        return Number(sign, "", "", _power(bare), "", "", start, cursor.position)
    digits = cursor.take(_DIGITS)
    if digits is None:
        cursor.position = start
        return None
    grouped, integer, marker, fraction = digits.groups("")
    if grouped and marker and marker in grouped:
        cursor.position = start
        raise cursor.unexpected()
    concise = cursor.take(_CONCISE)
    power = parse_power(cursor)
    return Number(
        sign,
        _NOT_DIGIT.sub("", grouped or integer) or "0",
        fraction.replace(" ", ""),
        power,
        concise[1].replace(",", ".") if concise else "",
        marker,
        start,
        cursor.position,
    )


def parse_power(cursor: Cursor) -> int | None:
    """Read `e3` or `× 10³` after a number or a bracket."""
    match = cursor.take(_POWER)
    return _power(match) if match else None


def _power(match: re.Match[str]) -> int:
    power = int(next(group for group in match.groups() if group).translate(FLATTEN))
    if abs(power) > limits.POWER_OF_TEN:
        raise UnreadableError(_POWER_TOO_LARGE.fill(limit=limits.POWER_OF_TEN))
    return power


def may_be_thousands(number: Number, source: str) -> bool:
    """True of `1,500`, where the marker could as well separate thousands."""
    if len(number.fraction) != 3 or len(number.integer) > 3 or number.power is not None:
        return False
    typed = source[number.start : number.end]
    return not number.integer.startswith("0") and number.integer + number.marker in typed
