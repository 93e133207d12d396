"""How a number is written, and how a value is divided."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from qtymark.base.characters import NARROW_NBSP
from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, in_sentences

_UNGROUPED = Words('the digits of "{typed}" are not in groups of three; write "{right}"')
_SEPARATOR = Words('only spaces may group the digits of "{typed}"; write "{right}"')
_POINT = Words('"{typed}" has the wrong decimal marker; write "{right}"')
_SEXAGESIMAL = Words('"{typed}" divides the degree into minutes; write a decimal fraction, as in "{right}"')
_TWO_UNITS = Words('"{typed}" gives one value in two units; write it in one')

_THREE_FROM_THE_END = re.compile(r"(?<=[0-9])(?=(?:[0-9]{3})+\Z)")
_THREE_FROM_THE_START = re.compile(r"[0-9]{1,3}")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_COUNTED = r" [a-z]{3,}s\b"


def _grouped(integer: str) -> str:
    return _THREE_FROM_THE_END.sub(NARROW_NBSP, integer)


def _unbroken_digits(sentence: Sentence) -> Iterator[Lapse]:
    profile = sentence.profile
    for found in sentence.find(r"(?<![\w.,:/#§])(?P<integer>[0-9]{1,30})(?:[.,](?P<fraction>[0-9]{1,30}))?(?![0-9])"):
        integer, fraction = found["integer"], found["fraction"] or ""
        long_integer = len(integer) >= profile.group_from and integer[0] != "0"
        long_fraction = len(fraction) >= profile.group_fraction_from
        if not (long_integer or long_fraction) or sentence.has_at(found.end(), " [0-9]"):
            continue
        in_value = any(q.start <= found.start() and found.end() < q.end for q in sentence.touching(*found.span()))
        # Four digits with no unit may be a year, and more may be the number of a standard or a port.
        before = sentence.word_before(found.start())
        follows_acronym = sentence.text[max(found.start() - 2, 0)].isupper()
        is_name = follows_acronym or sentence.lists("article", before) or _follows_name(sentence, found.start())
        is_count = (
            len(integer) > len("2011")
            and (sentence.lists("before_value", before) or (integer.endswith("000") and not is_name))
            and sentence.has_at(found.end(), _COUNTED)
        )
        if in_value or is_count:
            right = _grouped(integer) if long_integer else integer
            groups = NARROW_NBSP.join(_THREE_FROM_THE_START.findall(fraction)) if long_fraction else fraction
            right += sentence.text[found.end("integer") : found.end() - len(fraction)] + groups
            yield Lapse(*found.span(), _UNGROUPED, right, safe=in_value and not _YEAR.fullmatch(found[0]))


def _commas_between_thousands(sentence: Sentence) -> Iterator[Lapse]:
    pattern = r"(?<![\w.,:/#§])(?P<integer>[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.(?P<fraction>[0-9]+))?(?![0-9]|[.,][0-9])"
    for found in sentence.find(pattern):
        integer = found["integer"]
        word = sentence.has_at(found.end(), r" ?(?P<symbol>°?$word)")
        has_unit = found.end() in sentence.value_by_last_digit or bool(word and sentence.symbol(word["symbol"]))
        # 100,200,300 may be a list.
        is_one_number = has_unit or integer.endswith(",000") or found["fraction"]
        may_be_decimal = integer.count(",") == 1 and not found["fraction"] and "," in sentence.profile.decimal_markers
        is_round_count = integer.endswith(",000") and not has_unit and sentence.has_at(found.end(), _COUNTED)
        if (
            is_one_number
            and (is_round_count or not may_be_decimal)
            and not sentence.is_reported(*found.span(), "number-format")
        ):
            fraction = sentence.profile.locale.marker + found["fraction"] if found["fraction"] else ""
            yield Lapse(*found.span(), _SEPARATOR, integer.replace(",", NARROW_NBSP) + fraction)


def _apostrophes_between_thousands(sentence: Sentence) -> Iterator[Lapse]:
    for found in sentence.find(r"$start[1-9][0-9]{0,2}(?:['’][0-9]{3})+(?=(?:[.,][0-9]+)? (?P<symbol>°?$word))"):
        if sentence.symbol(found["symbol"]):
            yield Lapse(*found.span(), _SEPARATOR, re.sub("['’]", NARROW_NBSP, found[0]))


@rule("digit-groups", "prose", {"23456 kg": "23 456 kg", "1,500,000 cycles": "1 500 000 cycles"}, edition="iso")
@in_sentences()
def digit_groups(sentence: Sentence) -> Iterator[Lapse]:
    """Spaces part long numbers into groups of three, on both sides of the marker; the edition says from how many
    digits. A number with no unit is reported only where it plainly counts something, so years and the numbers of
    standards are left alone."""
    yield from _commas_between_thousands(sentence)
    yield from _apostrophes_between_thousands(sentence)
    if sentence.profile.options["grouping"]:
        yield from _unbroken_digits(sentence)


def _follows_name(sentence: Sentence, position: int) -> bool:
    """True near a label, and after a capital in mid-sentence: the version is 2.5, with Sphinx 0.12."""
    if any(
        sentence.lists("numbered", word) for word in sentence.text[max(position - 40, 0) : position].lower().split()
    ):
        return True
    word = sentence.word_before(position)
    start = position - len(f"{word} ")
    return sentence.lists("label", word) or (bool(word) and start > 0 and sentence.text[start].isupper())


@rule("bare-decimal", "prose", {"a factor of 1.5": "a factor of 1,5", "k = 0.95": "k = 0,95"}, edition="iso")
@in_sentences()
def bare_decimal(sentence: Sentence) -> Iterator[Lapse]:
    """Where the marker is a comma, a number with no unit has it too. 4.1 is as likely a clause, so the number must
    follow a relation or a word such as "than", or have a form that no clause has, such as 0.05."""
    if sentence.profile.locale.marker != ",":
        return
    number = r"(?P<number>[0-9]+\.[0-9]+)$end"
    patterns = (
        rf"(?:(?:\A|[ (])Δ?[^\W\d_] ?=| =|[<>≤≥≈±×]) ?[-−]?{number}",
        rf"$pure_number(?:(?: $word){{0,4}} $link)? [-−]?{number}",
        rf"$comparing [-−]?{number}",
        rf"$start{number}(?= times\b| ?[×±])",
        r"(?<![\w.,:/#§=-])(?P<number>0\.(?:0[0-9]+|[0-9]{2,}))$end",
    )
    spans = {found.span("number") for pattern in patterns for found in sentence.find(pattern)}
    for start, end in spans:
        if not sentence.touching(start, end) and not _follows_name(sentence, start):
            yield Lapse(start, end, _POINT, sentence.text[start:end].replace(".", ","))


@rule("decimal-degree", "roles and prose", {"17°15′": "17,25°"}, stops=False, edition="iso")
@in_sentences()
def decimal_degree(sentence: Sentence) -> Iterator[Lapse]:
    """The degree is divided decimally. Latitudes and longitudes are left alone. The fix rounds, so it is not safe."""
    pattern = (
        r"(?<![\w.,])(?P<degrees>[0-9]{1,3}) ?(?:[°º]|deg) ?(?P<minutes>$number) ?(?:['′’]|arcmin)"
        r"(?: ?(?P<seconds>$number) ?(?:[\"″”]|''|′′|arcsec))?"
    )
    for found in sentence.find(pattern):
        if sentence.has_at(found.end(), r" ?(?:[NSEW]|(?i:north|south|east|west))\b"):
            continue
        minutes, seconds = (
            Decimal((found[part] or "0").replace(",", ".").replace(" ", "")) for part in ("minutes", "seconds")
        )
        # One place more than the last typed digit is worth.
        places = (4 - int(seconds.as_tuple().exponent)) if found["seconds"] else (2 - int(minutes.as_tuple().exponent))
        degrees = f"{int(found['degrees']) + minutes / 60 + seconds / 3600:.{places}f}".rstrip("0").rstrip(".")
        yield Lapse(*found.span(), _SEXAGESIMAL, degrees.replace(".", sentence.profile.locale.marker) + "°")


@rule("two-units", "roles and prose", {"10 km 234 m": "10,234 km"}, stops=False, edition="iso")
@in_sentences()
def two_units(sentence: Sentence) -> Iterator[Lapse]:
    """A value has one unit. Times and angles are the exceptions."""
    for first, second in pairwise(sentence.values):
        larger, smaller = first.unit.sole, second.unit.sole
        if larger and smaller and larger.kind == smaller.kind and larger.kind.id != "second":
            powers = [ref.prefix.power if ref.prefix else 0 for ref in (larger, smaller)]
            adjoins = sentence.text[first.symbol.end : second.digits.start] == " " and not second.number.sign
            if adjoins and powers[0] > powers[1] and not first.number.fraction:
                yield Lapse(first.digits.start, second.symbol.end, _TWO_UNITS)
