"""Finds where each quantity in a passage starts and ends.

It looks for a word right after a digit, asks whether that word is a unit, and only then reads outwards. Every
look around is bounded, so the time is linear in the text.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.documents.prose.alphabet import FOLD, PLUS_MINUS, SENTENCE_GOES_ON, SPACE, TIMES, TOKEN, WINDOW
from qtymark.documents.prose.heads import Head, classify, is_label, letter_is_unit
from qtymark.documents.prose.number_extent import numbers_before, start_of_numbers
from qtymark.documents.prose.unit_extent import is_abbreviated, second_word_end, unit_end
from qtymark.syntax.cursor import make_plain
from qtymark.units.profile import Profile

_ANCHOR = re.compile(rf"[0-9¹²³)]({SPACE}?)({TOKEN})")
_BETWEEN_VALUES = re.compile(rf"(?P<times>{TIMES})|{PLUS_MINUS}")
_RUNS_ON = re.compile(r"\w|\.\w|[\\@]|-[A-Z]|-[0-9]+(?![0-9.,]* ?[^\W\d]|[0-9.,]* ?[°%])|\(\)|['’]s\b|(?<=%)-ow")
_POWER_OR_RANGE = re.compile(rf"-[123](?![0-9]|[.,][0-9]){SPACE}?")
_ABBREVIATION_GOES_ON = re.compile(rf"\.(?:[,;:)/]|{SPACE}[-(0-9a-ząćęłńóśźż])")
_COMPASS = re.compile(rf"{SPACE}?[NSEW]\b")
_EMPHASIS = re.compile(r"(?<!\w)_")
_HAS_DIGIT = re.compile("[0-9]")


class Quantity(NamedTuple):
    """`is_whole` is off where the quantity may be a part of something larger, as in `5 mm/step`."""

    start: int
    end: int
    is_whole: bool


def find_quantities(passage: str, profile: Profile) -> Iterator[Quantity]:
    if not _HAS_DIGIT.search(passage):
        return
    text = passage if passage.isascii() else passage.translate(FOLD)
    previous: Quantity | None = None
    position = 0
    while anchor := _ANCHOR.search(text, position):
        position = anchor.end()
        head = classify(anchor[2], not anchor[1], profile)
        if head is None or (head == "word" and text[position : position + 1] != "/"):
            continue
        found = _quantity(text, anchor, head, previous, profile)
        if found is None:
            continue
        position = found.end
        if previous and found.end - previous.start < 2 * WINDOW and _belong_together(text, previous, found):
            found = Quantity(previous.start, found.end, previous.is_whole and found.is_whole)
        elif previous:
            yield previous
        previous = found
    if previous:
        yield previous


def _belong_together(text: str, first: Quantity, second: Quantity) -> bool:
    """True of `10 cm x 20 cm` and `100 g +- 2 g`."""
    digits = second.end - len(text[second.start : second.end].lstrip("±+/- "))
    between = _BETWEEN_VALUES.fullmatch(text, first.end, digits)
    return between is not None and (not between["times"] or text[first.end - 1] == text[second.end - 1] == "m")


def _quantity(
    text: str, anchor: re.Match[str], head: Head, previous: Quantity | None, profile: Profile
) -> Quantity | None:
    token = make_plain(anchor[2])
    first_end = second_word_end(text, anchor, profile) or anchor.end()
    end = unit_end(text, token, first_end, profile)
    if head in ("prefix", "word") and first_end == anchor.end() and not _divides(text, anchor, head, end, profile):
        return None
    runs_on = _RUNS_ON.match(text, end)
    if (runs_on and not _is_closing(text, end)) or (token == "°" and end == anchor.end() and _COMPASS.match(text, end)):
        return None
    if end == anchor.end() and _may_have_power(text, anchor, token, profile):
        return None
    floor = previous.end if previous else 0
    numbers = numbers_before(text, max(anchor.start(1) - WINDOW, floor), anchor.start(1))
    start = start_of_numbers(text, numbers, floor) if numbers else None
    if numbers is None or start is None:
        return None
    last = numbers["last"] or "0.0"
    if _is_idiom(last, anchor, text[max(start - 2, 0) : start], profile) or _closes_emphasis(text, start, end):
        return None
    if head == "letter" and end == anchor.end():
        # "1.2 W jaki sposób" is a numbered heading.
        heading = (
            "." in last and anchor[1] and start < 9 and not text[:start].strip("# *") and text[end : end + 1] == " "
        )
        if heading or not letter_is_unit(token, text, start, end, last):
            return None
    elif anchor[1] and (head == "abbreviation" or not last.isdigit()) and is_label(text, start):
        return None
    stop = _ABBREVIATION_GOES_ON if is_abbreviated(text[anchor.start(2) : end]) else SENTENCE_GOES_ON
    if text[end - 1].isalpha() and stop.match(text, end):
        end += 1
    beside = text[max(start - 1, 0) : start] + text[end : end + 1]
    return Quantity(start, end, not any(sign in beside for sign in "/-^*·") or beside == "**")


def _may_have_power(text: str, anchor: re.Match[str], token: str, profile: Profile) -> bool:
    """In `5 kms-1 at noon`, a correction of the symbol alone would change the unit."""
    after = _POWER_OR_RANGE.match(text, anchor.end())
    return after is not None and not text.startswith(anchor[2], after.end()) and not profile.lexicon.lookup(token)


def _is_idiom(number: str, anchor: re.Match[str], before: str, profile: Profile) -> bool:
    """Set phrases that look like quantities."""
    token = anchor[2]
    wifi_standard = number == "802.11"
    quarter_of_year = token == "kw" and profile.language == "pl" and number in ("1", "2", "3", "4") and bool(anchor[1])
    motor_constant = token == "kV" and number.isdigit() and len(number) > 3
    zero_for_degree_sign = (number, token) == ("0", "C") and before[:1].isdigit()
    format_code = number[0] == "." and token in ("g", "s") and before.endswith(('"', "'", "“", "„"))
    return wifi_standard or quarter_of_year or motor_constant or zero_for_degree_sign or format_code


def _closes_emphasis(text: str, start: int, end: int) -> bool:
    """True of the second asterisk of `*5 N*m`."""
    return text[max(start - 1, 0) : start] == "*" and "*" in text[start:end]


def _is_closing(text: str, end: int) -> bool:
    """True before the x of `10cmx20cm`, and before an underscore that closes emphasis."""
    if text[end] in "xX":
        return text[end - 1] == "m" and text[end + 1 : end + 2].isdigit()
    closes = text[end] == "_" and not text[end : end + 4].lstrip("_")[:1].isalnum()
    return closes and _EMPHASIS.search(text, max(end - 4 * WINDOW, 0), end) is not None


def _divides(text: str, anchor: re.Match[str], head: Head, end: int, profile: Profile) -> bool:
    """True of `M/m³` and `metres/second`, but not of `10k/s`."""
    if text[anchor.end() : anchor.end() + 1] != "/" or end == anchor.end():
        return False
    if head == "prefix":
        return text[end - 1] in "²³23"
    refs = profile.name_reader.simple(anchor[2])
    return bool(refs) and not any(ref.kind.traits & {"free", "turn"} for ref in refs)
