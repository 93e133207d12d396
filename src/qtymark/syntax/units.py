"""Unit expressions: symbols, exponents, products, quotients and brackets."""

import re
from fractions import Fraction

from qtymark.base import limits
from qtymark.base.characters import ANGLE_SIGNS, FLATTEN
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.tree import Exponent, Factor, Unit

_LETTER = r"[^\W\d_⁰¹²³⁴-⁹₀-₉¼-¾⅐-⅞π]"
_SYMBOL = re.compile(
    rf"""(?!(?:[xX]|to|do|and|i)(?![^ ,.0-9+-]|-[0-9](?!.)) | sqrt\()
    (?: ′′ | %RH | [′″%‰$€£¥℃℉\u3380-\u33df]
      | °(?!{_LETTER}) | (?:{_LETTER}{{1,2}}[°′″%] | {_LETTER}{{2,4}}\.?%)(?!{_LETTER})
      | (?:{_LETTER}*°)? (?:(?![xX][0-9]){_LETTER}[\u0300-\u036f]*)+
        (?:(?<=H)[2₂]O | (?<=CO)[2₂](?:-?eq|e)? | (?<=HV)(?:0\.[0-9]{{1,3}}|[1-9][0-9]{{0,2}})
          | _?[☉⊙⊕♃] | _\{{[☉⊙⊕♃]\}})?
    )
    (?:_\{{\w+\}} | _[^\W_]+ | \([A-Za-z]+\))?
    # A full stop is the author's abbreviation unless another symbol or a range follows it.
    (?:\.(?![.0-9(°]|{_LETTER}))?""",
    re.VERBOSE,
)
_RATIO = r"[-+]?[0-9]+(?:/[0-9]+|\.[0-9]+)?"
# Of ratios only 1/2 may go without brackets: m^2/1 s is a quotient.
_RAISED = re.compile(
    rf"(?:\^|\*\*)(?:\(({_RATIO})\)|\{{({_RATIO})\}}|([-+]?(?:1/2(?![0-9])|[0-9]+(?:\.[0-9]+)?)))|([⁻⁺]?[⁰¹²³⁴-⁹]+)"
)
_FLAT = re.compile(r"(-[1-9]|[2-4])(?![0-9]|[.,][0-9])")
_JOINER = re.compile(r" *([/·*]) *|(\.)| +")
_GROUP = re.compile(r"\( *(?:(?![0-9.,+±π(\[-])|\(+ *[^0-9 (π]|1/[^0-9 (])")
_ONE = re.compile(r"1(?=/ *[^0-9 ]| *$)")
_HUNDRED = re.compile(rf"1000?(?= ?{_LETTER})")
_HUNDRED_GROUP = re.compile(r"\( *1000? ")
_SYMBOL_WITH_MINUS = re.compile(rf"{_LETTER}+-[1-9](?![0-9])")
_STARTS_SYMBOL = re.compile(rf"{_LETTER}|[°′″%]")
_ROOT = re.compile(r"√(?!√)|sqrt(?=\()")
_SOLIDUS = re.compile("/ *")

_EXPONENT_TOO_LARGE = Words("the exponent of a unit must be between -{limit} and {limit}, and not 0")


def parse_unit(cursor: Cursor, *, attached: bool = False) -> Unit | None:
    """Read the longest unit at the cursor. `attached` says that it touches its number."""
    start = cursor.position
    joiner = "/" if cursor.take(_SOLIDUS) else ""
    factors: list[Factor] = []
    end = start
    while factor := _factor(cursor, joiner, factors, attached and not factors and not joiner):
        factors.append(factor)
        end = cursor.position
        if cursor.at_end():
            break
        if sign := cursor.take(_JOINER):
            joiner = sign[1] or sign[2] or " "
        elif factor.end > factor.base_end or factor.is_number:
            joiner = ""
        else:
            break
    cursor.position = end
    return Unit(tuple(factors), start, end) if factors else None


def _factor(cursor: Cursor, joiner: str, before: list[Factor], attached: bool) -> Factor | None:
    start = cursor.position
    base: str | Unit
    if cursor.take(_SYMBOL):
        base = cursor.text[start : cursor.position]
    elif cursor.take(_ROOT):
        return _root(cursor, joiner, start)
    elif cursor.sees(_GROUP) or (joiner == "/" and cursor.sees(_HUNDRED_GROUP)):
        if joiner == " " and before:
            # `5 kg (dry)` is a remark, not a product.
            return None
        cursor.open_bracket()
        inner = parse_unit(cursor)
        if inner is None:
            raise cursor.unexpected()
        cursor.close_bracket()
        base = inner
    elif number := _number(cursor, joiner, before):
        return Factor(joiner, number[0], 1, None, start, cursor.position, cursor.position)
    else:
        return None
    base_end = cursor.position
    if raised := cursor.take(_RAISED):
        exponent = _ratio(raised[raised.lastindex or 0].translate(FLATTEN))
        return Factor(joiner, base, exponent, None, start, base_end, cursor.position)
    factor = Factor(joiner, base, 1, None, start, base_end, base_end)
    if cursor.sees(_FLAT):
        return factor._replace(exponent=_flat_exponent(cursor, factor, before, attached), end=cursor.position)
    return factor


def _root(cursor: Cursor, joiner: str, start: int) -> Factor | None:
    """A root is a group, so that a correction of the symbol under it leaves the sign in place."""
    under = _factor(cursor, "", [], attached=False)
    if under is None:
        return None
    group = Unit((under._replace(exponent=1),), under.start, under.end) if isinstance(under.base, str) else under.base
    return Factor(joiner, group, _ratio(f"{under.exponent}/2"), None, start, under.base_end, under.end)


def _number(cursor: Cursor, joiner: str, before: list[Factor]) -> re.Match[str] | None:
    if not before and not joiner:
        return cursor.take(_ONE) or (cursor.take(_HUNDRED) if cursor.depth else None)
    return cursor.take(_HUNDRED) if joiner == "/" and before else None


def _flat_exponent(cursor: Cursor, factor: Factor, before: list[Factor], attached: bool) -> int:
    """Read the 2 of `m2` and the -1 of `s-1`, unless the digit may start another value."""
    match = _FLAT.match(cursor.text, cursor.position)
    base = factor.base
    if match is None or not isinstance(base, str) or base in ANGLE_SIGNS or base == "%":
        return 1
    rest = cursor.text[match.end() :]
    symbol_follows = _STARTS_SYMBOL.match(rest) is not None
    if _SYMBOL_WITH_MINUS.match(rest) and not attached:
        # No value has a part such as the 2s-1 of m2s-1.
        starts_value = False
    elif match[1].startswith("-"):
        typed = cursor.text[(before or [factor])[0].start : cursor.position]
        starts_value = symbol_follows or re.match(rf" +{re.escape(typed)}(?!\w)", rest) is not None
    elif attached and not base.endswith(("m", "ft", "in", "yd")):
        # 3V3 is 3.3 V to an electronics engineer, and 1h2 is a time.
        starts_value = True
    else:
        # The 2 of m2K/W raises the metre, but that of 1m2cm counts centimetres.
        multiplies = base.endswith("m") and not attached and rest[:1].isupper()
        starts_value = (
            symbol_follows and rest[0] not in "xX" and not multiplies and not _divides(cursor, factor, before)
        )
    if starts_value:
        return 1
    cursor.position = match.end()
    return int(match[1])


def _divides(cursor: Cursor, factor: Factor, before: list[Factor]) -> bool:
    in_bracketed_denominator = "/(" in cursor.text[: factor.start][-12:]
    return in_bracketed_denominator or any(other.joiner == "/" for other in (*before, factor))


def _ratio(text: str) -> Exponent:
    try:
        exponent = Fraction(text) if "/" in text or "." in text else int(text)
    except (ValueError, ZeroDivisionError):
        exponent = 0
    if not 0 < abs(exponent.numerator) <= limits.UNIT_EXPONENT or exponent.denominator > limits.UNIT_EXPONENT:
        raise UnreadableError(_EXPONENT_TOO_LARGE.fill(limit=limits.UNIT_EXPONENT))
    return exponent.numerator if exponent.denominator == 1 else exponent
