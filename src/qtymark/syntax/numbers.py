"""Numbers: signs, both decimal markers, digit groups, concise uncertainty and powers of ten."""

import re
import unicodedata
from math import gcd

from qtymark.base import limits
from qtymark.base.characters import FLATTEN, MINUS
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.tree import Number

_SIGN = re.compile(r"(?:(\+/?-|±)|(-)|(\+)) *(?=[.,]?[0-9])")
# Before a unit, where nothing else can belong to the number. It spares most numbers the patterns below.
_WHOLE = re.compile(r"[0-9]+(?= [A-WYZa-wyz])")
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
# The fractions of trade and of inches. Others, as in 230/400 V or 1/683 W/sr, are left to formulas.
_VULGAR = r"(?:([0-9]{1,2})/(2|3|4|5|8|10|16|32|64)(?![0-9(^/²³]|[.,][0-9]| [0-9]{3}|[eE][-+]?[0-9])|([¼-¾⅐-⅞]))"
_BARE_VULGAR = re.compile(_VULGAR)
_MIXED_VULGAR = re.compile(rf"(?: |(?=[¼-¾⅐-⅞])){_VULGAR}")
_HEXADECIMAL = re.compile("0[xX][0-9A-Fa-f]")
_RAISED = r"(?:(?:\^|\*\*)(?:([-+]?[0-9]+)|\(([-+]?[0-9]+)\)|\{([-+]?[0-9]+)\})|([⁻⁺]?[⁰¹²³⁴-⁹]+))"
_POWER = re.compile(rf"[eE]([-+]?[0-9]+)| *[xX×·*] *10{_RAISED}")
_BARE_POWER = re.compile(rf"10{_RAISED}(?![.,][0-9]|\}}?_)")
_NOT_DIGIT = re.compile("[ .,]")

_POWER_TOO_LARGE = Words("a power of ten must be between -{limit} and {limit}")


def parse_number(cursor: Cursor, *, fractions: bool = True) -> Number | None:
    """Read a number, or leave the cursor where it is. Without `fractions` the solidus of 3/4 is left to divide."""
    start = cursor.position
    if whole := cursor.take(_WHOLE):
        return Number("", whole[0], start=start, end=cursor.position)
    signed = cursor.take(_SIGN)
    sign = "" if signed is None else "±" if signed[1] else MINUS if signed[2] else "+"
    if bare := cursor.take(_BARE_POWER):
        return Number(sign, "", "", _power(bare), "", "", start, cursor.position)
    if fractions and (vulgar := _vulgar(cursor, _BARE_VULGAR)):
        return Number(sign, "", start=start, end=cursor.position, vulgar=vulgar)
    digits = None if cursor.sees(_HEXADECIMAL) else cursor.take(_DIGITS)
    if digits is None:
        cursor.position = start
        return None
    grouped, integer, marker, fraction = digits.groups("")
    if grouped and marker and marker in grouped:
        cursor.position = start
        raise cursor.unexpected()
    integer = _NOT_DIGIT.sub("", grouped or integer) or "0"
    if fractions and not marker and (vulgar := _vulgar(cursor, _MIXED_VULGAR)):
        return Number(sign, integer, start=start, end=cursor.position, vulgar=vulgar)
    uncertainties = []
    while concise := cursor.take(_CONCISE):
        uncertainties.append(concise[1].replace(",", "."))
    first, *further = uncertainties or [""]
    power = parse_power(cursor)
    return Number(
        sign, integer, fraction.replace(" ", ""), power, first, marker, start, cursor.position, tuple(further)
    )


def require_number(cursor: Cursor, *, fractions: bool = True) -> Number:
    """Read a number where nothing else may stand."""
    number = parse_number(cursor, fractions=fractions)
    if number is None:
        raise cursor.unexpected()
    return number


def _vulgar(cursor: Cursor, pattern: re.Pattern[str]) -> str:
    """Read a proper fraction in its lowest terms."""
    match = pattern.match(cursor.text, cursor.position)
    if match is None:
        return ""
    above, below = unicodedata.normalize("NFKC", match[3]).split("\u2044") if match[3] else (match[1], match[2])
    if above.startswith("0") or int(above) >= int(below) or gcd(int(above), int(below)) > 1:
        return ""
    cursor.position = match.end()
    return f"{above}/{below}"


def without_last_zero(number: Number, cursor: Cursor) -> tuple[Number, Number] | None:
    """The two numbers of `0.021 0`, which was read as one with a last group of one digit."""
    if not number.fraction or not cursor.text.endswith(" 0", number.start, number.end):
        return None
    zero = Number("", "0", start=number.end - 1, end=number.end)
    return number._replace(fraction=number.fraction[:-1], end=number.end - 2), zero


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
