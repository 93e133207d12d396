"""Finds all that has the shape of a quantity. Whether it is one is for `judgement.py` to say.

It looks for a word right after a digit, asks whether that word can be a unit, and only then reads outwards.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.documents.prose.alphabet import RAISED_DIGIT, TOKEN, UNREAD_POWER, WINDOW
from qtymark.documents.prose.heads import Head, classify, listed
from qtymark.documents.prose.number_extent import numbers_before, start_of_numbers
from qtymark.documents.prose.unit_extent import owns_stop, second_word_end, unit_end
from qtymark.syntax.cursor import make_plain
from qtymark.units.profile import Profile

# The E of 1E-3 is a part of the number, even where it is a symbol too.
_ANCHOR = re.compile(rf"[0-9)⁰¹²³⁴-⁹]( ?)(?!(?<! )[eE][-+]?[0-9])({TOKEN}|[*⁰][CF]\b)")
# The unit is the start of a name, a file, an address, a call or a word such as l'effet, or is cut short.
_RUNS_ON = re.compile(
    rf"(?!{RAISED_DIGIT})\w|\.\w|\\|@(?![0-9.]+ ?[^\W\d]{{1,3}}\b(?!\.\w))|-[A-Z](?![a-zäöüß]{{3}})|{UNREAD_POWER}"
    r"|-[0-9]+(?![0-9.,]* ?[^\W\d]|[0-9.,]* ?[°%])|\(\)|['’]s\b|(?<=%)-\w"
    r"|(?<=C)(?:\+\+|#)|(?<=[lLdmst])['’](?i:[aeiouéèêh])\w"
)
# But 10mmx20mm and 1h30min go on to another part of the value.
_NEXT_PART = re.compile(r"(?<=m)[xX][0-9]|(?<=[0-9]h)[0-9]{1,2} ?min(?:s|utes?)?\b")


class Mention(NamedTuple):
    """Numbers and a unit in folded text. `number` is the last of the numbers, and `symbol` starts the unit."""

    text: str
    start: int
    numbers_end: int
    unit_start: int
    end: int
    number: str
    symbol: str
    head: Head

    @property
    def numbers(self) -> str:
        return self.text[self.start : self.numbers_end]

    @property
    def unit(self) -> str:
        return self.text[self.unit_start : self.end]

    @property
    def touches(self) -> bool:
        return self.numbers_end == self.unit_start

    @property
    def is_compound(self) -> bool:
        return len(self.unit.rstrip(".")) > len(self.symbol)


def find_mentions(text: str, profile: Profile) -> Iterator[Mention]:
    """The mentions in folded text, in order."""
    previous_end = None
    for anchor in _ANCHOR.finditer(text):
        head = classify(anchor[2], profile)
        if head is None or (head == "word" and not may_start_unit(anchor[2], text, anchor.end())):
            continue
        is_inside_previous = previous_end is not None and anchor.start() < previous_end
        if not is_inside_previous and (mention := _read(anchor, head, previous_end, profile)):
            previous_end = mention.end
            yield mention


def may_start_unit(word: str, text: str, end: int) -> bool:
    """For a word that is no symbol, and ends at `end`."""
    return text.startswith("/", end) or word in listed("degrees")


def _read(anchor: re.Match[str], head: Head, previous_end: int | None, profile: Profile) -> Mention | None:
    text, symbol = anchor.string, make_plain(anchor[2])
    two_words_end = second_word_end(text, symbol, anchor.end(), profile)
    end = unit_end(text, symbol, two_words_end or anchor.end(), profile)
    if two_words_end:
        head = "unit"
    elif head in ("prefix", "word") and not _divides(anchor, head, end, profile):
        return None
    if _RUNS_ON.match(text, end) and not _NEXT_PART.match(text, end):
        return None
    numbers_end = anchor.start(1)
    numbers = numbers_before(text, max(numbers_end - WINDOW, previous_end or 0), numbers_end)
    start = start_of_numbers(text, numbers.start(), previous_end) if numbers else None
    if numbers is None or start is None:
        return None
    if owns_stop(text, anchor.start(2), end, profile):
        end += 1
    return Mention(text, start, numbers_end, anchor.start(2), end, numbers["last"] or numbers[0], symbol, head)


def _divides(anchor: re.Match[str], head: Head, end: int, profile: Profile) -> bool:
    """True of `k/m³` and `metres/second`, but not of `10k/s`."""
    text = anchor.string
    if not text.startswith("/", anchor.end()) or end == anchor.end():
        return False
    if head == "prefix":
        return text[end - 1] in "²³23"
    refs = profile.name_reader.simple(anchor[2])
    return bool(refs) and not any(ref.kind.traits & {"free", "turn"} for ref in refs)
