"""Ranges and tolerances."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from qtymark.base.characters import ANGLE_SIGNS, MINUS
from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, Value, in_sentences

_ONE_END = Words('"{typed}" has its unit at one end only; write "{right}"')
_DASH = Words('the dash of "{typed}" can be read as a minus; write "{right}"')
_SHARED_PERCENT = Words('"{typed}" does not show what % covers; write "{right}"')
_PERCENT_OF_UNIT = Words(
    '"{typed}" adds a percentage to a value with a unit; give the tolerance in that unit, or in words'
)
_SIGNED_ZERO = Words('the zero deviation of "{typed}" takes no sign; write "{right}"')

_RANGE = (
    r"(?:(?P<between>$between) )?$start(?P<first>[-−+]?$number)"
    r"(?P<joint>(?(between) $and |(?:(?: up)? $range_word | ?(?P<dash>[-–—÷…]|\.\.\.?) ?)))(?P<last>[-−+]?$number)"
)
_CLAUSE = re.compile(r"[.;:!?] ")
_LONGEST_CLAUSE = 120
_RATIOS = ("%", "‰")


def _size(number: str) -> Decimal:
    return Decimal(number.replace(" ", "").replace(",", ".").replace(MINUS, "-"))


def _is_range(sentence: Sentence, found: re.Match[str]) -> bool:
    """False where the first number may name something, as in "set pin 2 to 5 V" and "Table 4 – 10 mm bolts"."""
    before = sentence.word_before(found.start())
    if found["between"] or sentence.lists("from", before):
        return True
    if sentence.lists("label", before) or _size(found["first"]) >= _size(found["last"]):
        return False
    is_closed_up = " " not in found["joint"]
    if is_closed_up or not before or sentence.lists("before_value", before) or sentence.lists("measured", before):
        return True
    return _follows_verb(sentence, found)


def _follows_verb(sentence: Sentence, found: re.Match[str]) -> bool:
    """True of "keep 40 to 45 mm" and "it loses 2 to 3 g". Any noun may be a label: dilute solution 2 to 100 ml."""
    clause = _CLAUSE.split(sentence.text[max(found.start() - _LONGEST_CLAUSE, 0) : found.start()])[-1].split()
    if sentence.profile.language != "en" or not clause or not found["joint"].strip().isalpha():
        return False
    is_verb = len(clause) == 1 or (clause[-1].islower() and clause[-1].endswith(("s", "ed")))
    return is_verb and not any(sentence.lists("setting", word.lower()) for word in clause)


def _with_word(sentence: Sentence, joint: str) -> str:
    """What joins the ends: the locale's word in place of a dash, if it has one."""
    word = sentence.profile.locale.range_word
    return f" {word} " if word and not joint.strip().isalpha() else joint


@rule(
    "range-unit", "prose", {"from 40 to 45 mm": "from 40 mm to 45 mm", "10–12 kPa": "10 kPa to 12 kPa"}, edition="iso"
)
@in_sentences()
def range_unit(sentence: Sentence) -> Iterator[Lapse]:
    """Both ends of a range have the unit, or brackets show that it covers both. The fix is not safe, since the
    first number of `500 to 2000 kHz` could be in hertz."""
    for found in sentence.find(_RANGE):
        value = sentence.value_by_last_digit.get(found.end())
        if value and _is_range(sentence, found):
            symbol = sentence.typed[value.symbol.start : value.symbol.end].rstrip(".")
            unit = symbol if symbol in ANGLE_SIGNS else f" {symbol}"
            first = sentence.typed[found.start("first") : found.end("first")]
            right = first + unit + _with_word(sentence, found["joint"])
            yield Lapse(found.start("first"), found.start("last"), _ONE_END, right)


def _rises(sentence: Sentence, low: Value, high: Value) -> bool:
    """True of 20 °C – 30 °C, and false of the subtraction 30 mm – 2 mm."""
    if [ref.kind for ref in low.unit.refs()] != [ref.kind for ref in high.unit.refs()] or not low.unit.refs():
        return False
    sizes = [
        Decimal(
            f"{value.number.sign.replace(MINUS, '-').strip('±∓')}0{value.number.integer}.{value.number.fraction}"
        ).scaleb(prefix.power if (prefix := value.unit.refs()[0].prefix) else 0)
        for value in (low, high)
    ]
    return sizes[0] < sizes[1] and not sentence.has_at(high.symbol.end, " ?=")


@rule("range-dash", "prose", {"20 °C–30 °C": "20 °C to 30 °C"}, edition="iso")
@in_sentences()
def range_dash(sentence: Sentence) -> Iterator[Lapse]:
    """A word joins the ends of a range, since a dash between two values looks like a minus."""
    for low, high in pairwise(sentence.values) if sentence.profile.locale.range_word else ():
        joint = sentence.text[low.symbol.end : high.digits.start]
        if joint.strip() in ("-", "–", "—") and _rises(sentence, low, high):
            yield Lapse(low.symbol.end, high.digits.start, _DASH, _with_word(sentence, joint))


@rule(
    "percent-tolerance",
    "roles and prose",
    {"50 ± 5 %": "(50 ± 5) %", "400 V ± 10 %": "400 V ± 40 V"},
    stops=False,
    edition="iso",
)
@in_sentences()
def percent_tolerance(sentence: Sentence) -> Iterator[Lapse]:
    """% is the number 0.01, so it cannot be added to volts, and `50 ± 5 %` has two readings. Words may say it:
    "400 V, with a tolerance of ±10 %"."""
    for found in sentence.find(r"$start(?P<value>[-−]?$number) ?$plus_minus ?(?P<tolerance>$number) ?(?P<sign>[%‰])"):
        is_bracketed = sentence.text.endswith("(", 0, found.start())
        is_factor = is_bracketed and found["value"] == "1"
        unit = sentence.has_at(found.end(), r"\) ?(?P<symbol>°?$word)") if is_bracketed else None
        if (
            unit
            and sentence.profile.lexicon.lookup(unit["symbol"])
            and not sentence.lists("before_value", unit["symbol"])
        ):
            if not is_factor:
                yield Lapse(found.start() - 1, unit.end(), _PERCENT_OF_UNIT)
        elif not is_factor:
            yield Lapse(*found.span(), _SHARED_PERCENT, "({value} ± {tolerance}) {sign}".format_map(found))
    for value in sentence.values:
        tolerance = sentence.has_at(value.symbol.end, r" ?(?:$plus_minus|\+(?= ?$number ?%? ?/? ?[-−])) ?$number ?[%‰]")
        if tolerance and sentence.text[value.symbol.start] not in _RATIOS:
            yield Lapse(value.digits.start, tolerance.end(), _PERCENT_OF_UNIT)


@rule("signed-zero", "roles and prose", {"80 +2 −0 mm": "80 +2 0 mm"}, stops=False, edition="iso")
@in_sentences()
def signed_zero(sentence: Sentence) -> Iterator[Lapse]:
    """A lower deviation of zero is written 0, with no minus."""
    pattern = r"$start(?P<kept>$number(?: ?$word)? ?\+$number(?: ?$word)?(?: ?/ ?| ))[-−](?P<zero>0(?:[.,]0+)?)$end"
    for found in sentence.find(pattern):
        yield Lapse(*found.span(), _SIGNED_ZERO, sentence.typed[slice(*found.span("kept"))] + found["zero"])
