"""Finds where each quantity in a passage starts and ends.

It looks for a word right after a digit, asks whether that word is a unit, and only then reads outwards. Every
look around is bounded, so the time is linear in the text.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from qtymark.model.patterns import pattern
from qtymark.parse.cursor import make_plain
from qtymark.profile import Profile
from qtymark.prose.heads import Head, classify, continues_unit, is_label, letter_is_unit
from qtymark.rules.slips import slips

_SPACE = "[ \u00a0]"
_LETTER = r"[^\W\d_º¹²³]"
# Folded text has only Latin-1 in place of what these patterns tell apart. Patterns with wider characters in
# their classes are several times slower to compile, and the command compiles them on every run.
_FOLD = str.maketrans("\u202f\u2009˚−–⋅∙⁰⁴⁵⁶⁷⁸⁹⁻℃℉π", "\u00a0\u00a0°--··¹¹¹¹¹¹¹¯%%#")
_TOKEN = rf"%|m?[°º]{_LETTER}{{0,9}}|(?:(?![xX][0-9]){_LETTER}[\u0300-\u036f]?){{1,24}}"
_ANCHOR = pattern(rf"[0-9¹²³)]({_SPACE}?)({_TOKEN})")
# In source text, markup or a line end may stand between the number and its unit.
_RAW_ANCHOR = pattern(r"[0-9¹²³⁰⁴-⁹)](?:(\s*(?:(?<=\n)[>\s]*)?)([^\s!-$&-@\[-`{-~]{1,24})(/?)| ?[&<\\^])")

_POWER = r"10(?:\^-?[0-9]{1,3}|¯?[¹²³]{1,3})"
_DIGITS = (
    rf"(?:[0-9]{{1,3}}(?:{_SPACE}[0-9]{{3}})+|[0-9]*)(?:[.,][0-9]+(?:(?<=[0-9]{{3}}){_SPACE}[0-9]{{1,4}})*)*(?<=[0-9])"
)
_NUMBER = (
    rf"(?=[.,]?[0-9])(?:{_POWER}|{_DIGITS}(?:\([0-9]+\))?(?:[eE][-+]?[0-9]{{1,2}}|{_SPACE}?[x×·*]{_SPACE}?{_POWER})?)"
)
_PLUS_MINUS = rf"{_SPACE}?(?:±|\+/?-){_SPACE}?"
_TIMES = rf"[xX×]|{_SPACE}[xX×]{_SPACE}"
_LEAD = rf"(?:[<>]={_SPACE}?)?(?:(?:±|\+/?-){_SPACE}?|[-+])?"
_NUMBERS = pattern(
    rf"(?:\({_NUMBER}{_PLUS_MINUS}{_NUMBER}\)|{_LEAD}(?:{_NUMBER}(?:{_TIMES}|{_PLUS_MINUS}|[-÷]|\.\.)){{0,3}}"
    rf"(?P<last>{_NUMBER}))\Z"
)
# Nearly always there is just one plain number.
_ONE_NUMBER = pattern(r"(?P<last>[0-9]+(?:[.,][0-9]+)?)\Z")
_NUMBER_CHARACTERS = "0123456789.,()^¯¹²³eExX×·*±+/-÷<>= \u00a0"
_EXPONENT = pattern(r"¯?[¹²³]|\^-?[0-9](?![0-9])|\*\*-?[0-9](?![0-9])|(?P<flat>[23]|-[123])(?![0-9]|[.,][0-9])")
_JOINED = pattern(rf"(?P<joiner>[/·*.]|{_SPACE}|)(?:(?P<token>{_TOKEN})|\((?P<group>[^()]{{1,30}})\))")
_SECOND_WORD = pattern(rf"\.?{_SPACE}({_TOKEN})(?![\w])")
_BETWEEN_VALUES = pattern(rf"(?P<times>{_TIMES})|{_PLUS_MINUS}")
_RUNS_ON = pattern(r"\w|\.\w|[\\@]|-[A-Z]|-[0-9]+(?![0-9.,]* ?[^\W\d]|[0-9.,]* ?[°%])|\(\)|['’]s\b")
_SENTENCE_GOES_ON = pattern(rf"\.(?:[,;]|{_SPACE}[a-ząćęłńóśźż]+(?![\w)]|\.\w))")
_ABBREVIATION_GOES_ON = pattern(rf"\.(?:[,;:)/]|{_SPACE}[-(0-9a-ząćęłńóśźż])")
_COMPASS = pattern(rf"{_SPACE}?[NSEW]\b")
_SETTING = pattern(r"[A-Za-z_]{4}=\Z")
# A word after a number, so that the solidus divides and is not a path's: 1 spoon/400g.
_DIVIDEND = pattern(r"[0-9] [^\s/]{1,15}/\Z")
_EMPHASIS = pattern(r"(?<!\w)_")
_WORDS = pattern(rf"{_TOKEN}")
_HAS_DIGIT = pattern("[0-9]")
_WINDOW = 80
_MOST_FACTORS = 8
# Pairs that people do separate with a space. Other words after a unit are left to the sentence.
_SPACED_PRODUCTS = {
    "N": ("m", "s"),
    "kN": ("m",),
    "Pa": ("s",),
    "mPa": ("s",),
    "kW": ("h",),
    "Ω": ("m", "cm"),
}


class Quantity(NamedTuple):
    """`is_whole` is off where the quantity may be a part of something larger, as in `5 mm/step`."""

    start: int
    end: int
    is_whole: bool


def possible_quantities(source: str, profile: Profile) -> Iterator[int]:
    """Offsets in unparsed source near which `find_quantities` may find something. The rest need not be read."""
    for anchor in _RAW_ANCHOR.finditer(source):
        gap, word, solidus = anchor.groups()
        if word is None or _may_be_unit(word, not gap, bool(solidus), profile):
            yield anchor.start()


@lru_cache(8192)
def _may_be_unit(word: str, touches: bool, before_solidus: bool, profile: Profile) -> bool:
    if not word.isascii():
        # Perhaps an exponent, a dash or an invisible character follows; only a whole word is ruled out here.
        return not word.isalpha() or before_solidus or classify(word, touches, profile) not in (None, "word")
    head = classify(word.rstrip("xX") or word, touches, profile)
    return word[0] == "%" or (head is not None and (head != "word" or before_solidus))


def find_quantities(passage: str, profile: Profile) -> Iterator[Quantity]:
    if not _HAS_DIGIT.search(passage):
        return
    text = passage if passage.isascii() else passage.translate(_FOLD)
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
        if previous and found.end - previous.start < 2 * _WINDOW and _belong_together(text, previous, found):
            found = Quantity(previous.start, found.end, previous.is_whole and found.is_whole)
        elif previous:
            yield previous
        previous = found
    if previous:
        yield previous


def _belong_together(text: str, first: Quantity, second: Quantity) -> bool:
    """True of `10 cm x 20 cm` and `100 g +- 2 g`."""
    digits = second.start + len(text[second.start : second.end]) - len(text[second.start : second.end].lstrip("±+/- "))
    between = _BETWEEN_VALUES.fullmatch(text, first.end, digits)
    return between is not None and (not between["times"] or text[first.end - 1] == text[second.end - 1] == "m")


def _quantity(
    text: str, anchor: re.Match[str], head: Head, previous: Quantity | None, profile: Profile
) -> Quantity | None:
    token = make_plain(anchor[2])
    first_end = _second_word(text, anchor, profile) or anchor.end()
    end = _unit_end(text, token, first_end, profile)
    if head in ("prefix", "word") and first_end == anchor.end() and not _divides(text, anchor, head, end, profile):
        return None
    runs_on = _RUNS_ON.match(text, end)
    if (runs_on and not _is_closing(text, end)) or (token == "°" and end == anchor.end() and _COMPASS.match(text, end)):
        return None
    floor = previous.end if previous else 0
    numbers = _numbers_before(text, max(anchor.start(1) - _WINDOW, floor), anchor.start(1))
    start = _start(text, numbers, floor) if numbers else None
    if numbers is None or start is None:
        return None
    last = numbers["last"] or "0.0"
    if token == "kw" and profile.language == "pl" and last in ("1", "2", "3", "4") and anchor[1]:
        # A quarter of a year: 1 kw. 2020.
        return None
    if head == "letter" and end == anchor.end():
        # "1.2 W jaki sposób" is a numbered heading.
        heading = (
            "." in last and anchor[1] and start < 9 and not text[:start].strip("# *") and text[end : end + 1] == " "
        )
        if heading or not letter_is_unit(token, text, start, end, last):
            return None
    elif anchor[1] and not last.isdigit() and is_label(text, start):
        return None
    stop = _ABBREVIATION_GOES_ON if _is_abbreviated(text[anchor.start(2) : end]) else _SENTENCE_GOES_ON
    if text[end - 1].isalpha() and stop.match(text, end):
        end += 1
    beside = text[max(start - 1, 0) : start] + text[end : end + 1]
    return Quantity(start, end, not any(sign in beside for sign in "/-^*·") or beside == "**")


def _numbers_before(text: str, start: int, end: int) -> re.Match[str] | None:
    stretch = text[start:end]
    start += len(stretch.rstrip(_NUMBER_CHARACTERS))
    last_word = end - len(text[start:end].lstrip("eExX., "))
    alone = _ONE_NUMBER.match(text, last_word, end) if text[last_word - 1 : last_word] in " " else None
    return alone or _NUMBERS.search(text, start, end)


def _is_abbreviated(unit: str) -> bool:
    last = _WORDS.findall(unit)[-1]
    return last in slips()["abbreviations"] or (last in slips()["powers-after"] and last != unit)


def _is_closing(text: str, end: int) -> bool:
    """True before the x of `10cmx20cm`, and before an underscore that closes emphasis."""
    if text[end] in "xX":
        return text[end - 1] == "m" and text[end + 1 : end + 2].isdigit()
    closes = text[end] == "_" and not text[end : end + 4].lstrip("_")[:1].isalnum()
    return closes and _EMPHASIS.search(text, max(end - 4 * _WINDOW, 0), end) is not None


def _second_word(text: str, anchor: re.Match[str], profile: Profile) -> int | None:
    """The end of a symbol that is written as two words: `° C`, `k Pa`, `sq m`, `m kw.`."""
    match = _SECOND_WORD.match(text, anchor.end())
    if match is None:
        return None
    first, second = make_plain(anchor[2]), make_plain(match[1])
    known = slips()
    if first in ("°", *known["degrees"]["words"]):
        fits = second in ("C", "F") and not (first == "st" and not anchor[1])
    elif first in known["powers-before"] or second in known["powers-after"]:
        ref = profile.lexicon.lookup(second if first in known["powers-before"] else first)
        fits = ref is not None and "length" in ref.kind.traits
    else:
        ref = profile.lexicon.lookup(first + second)
        split = second == "Hg" or (first in ("k", "M", "G", "μ", "c") and (len(second) > 1 or second in "Ωm"))
        fits = split and ref is not None and profile.lexicon.is_usual(ref) and "free" not in ref.kind.traits
        # `10k ohm` is a number with its k and a name.
        fits = fits and second != "ohm" and match[0][0] != "."
    return match.end() if fits else None


def _divides(text: str, anchor: re.Match[str], head: Head, end: int, profile: Profile) -> bool:
    """True of `M/m³` and `metres/second`, but not of `10k/s`."""
    if text[anchor.end() : anchor.end() + 1] != "/" or end == anchor.end():
        return False
    if head == "prefix":
        return text[end - 1] in "²³23"
    refs = profile.name_reader.simple(anchor[2])
    return bool(refs) and not any(ref.kind.traits & {"free", "turn"} for ref in refs)


def _unit_end(text: str, token: str, end: int, profile: Profile) -> int:
    divided = False
    for count in range(_MOST_FACTORS):
        exponent = _EXPONENT.match(text, end)
        if exponent and not _takes(exponent, token, text, divided, count):
            exponent = None
        end = exponent.end() if exponent else end
        joined = _JOINED.match(text, end)
        if joined is None or not _joins(joined, token, text, divided, bool(exponent), profile):
            return end
        divided = divided or joined["joiner"] == "/"
        token, end = joined["token"] or ")", joined.end()
    return end


def _takes(exponent: re.Match[str], token: str, text: str, divided: bool, count: int) -> bool:
    """A raised digit may be a footnote mark, and a flat one a part of a name, so only likely powers count."""
    if token in ("%", "°", "°C"):
        return False
    flat = exponent["flat"]
    is_length = token in ("m", "km", "cm", "mm", "dm", "μm", "um", "ft", "in", "Nm")
    if not flat:
        return is_length or divided or count > 0 or not exponent[0].isdigit()
    if flat[0] != "-":
        return is_length or (divided and token in ("s", "sec"))
    # In `5 m-3 m` the hyphen makes a range.
    in_range = re.match(rf"{_SPACE}?(?:{_TOKEN})", text[exponent.end() : exponent.end() + 9])
    ranged = in_range is not None and (in_range[0].strip().endswith(token) or in_range[0][0].isalpha())
    return not ranged and (count > 0 or (flat == "-1" and token in ("s", "min", "cm", "m", "h", "K")))


def _joins(joined: re.Match[str], token: str, text: str, divided: bool, raised: bool, profile: Profile) -> bool:
    joiner, word = joined["joiner"], joined["token"]
    if word is None:
        words = _WORDS.findall(joined["group"])
        return joiner == "/" and bool(words) and all(continues_unit(w, profile, after_solidus=True) for w in words)
    if not continues_unit(word, profile, after_solidus=joiner == "/" or (divided and word == "rok")):
        return False
    if joiner == "":
        return divided and raised
    if joiner == ".":
        return word in _SPACED_PRODUCTS.get(token, ()) or (divided and word == "K") or (token, word) == ("kg", "m")
    if joiner.isspace():
        power = _EXPONENT.match(text, joined.end())
        if power and power[0][0] in "-¯^":
            return True
        ends_word = not text[joined.end() : joined.end() + 2].lstrip(".")[:1].isalnum()
        return ends_word and (word in _SPACED_PRODUCTS.get(token, ()) or (divided and word in ("K", "rok")))
    return True


def _start(text: str, numbers: re.Match[str], floor: int) -> int | None:
    """Where the numbers start, or None if they are the tail of a name, a version, a path or a time."""
    start = numbers.start()
    before = text[max(start - 1, 0) : start]
    if text[start] in "-+.," and (before.isalnum() or before in (".", ")", "%", "°", "²", "³")) and before:
        # The sign is a hyphen, or the marker is punctuation.
        joins_values = start == floor and floor > 0
        if text[start : start + 2] in ("+-", "+/"):
            return start if joins_values else None
        return start + 1 if joins_values or (text[start] == "," and not before.isdigit()) else None
    if before in ("x", "X", "/") and (start - 1 == floor > 0 or (before == "/" and text[max(start - 2, 0)].isdigit())):
        return start
    if before == "/" and _DIVIDEND.search(text, max(start - 30, 0), start):
        return start
    if before == "_":
        return None if text[max(start - 3, 0) : start].strip("_")[-1:].isalnum() else start
    blocked = before.isalnum() or (before and before in "#$£€@/\\:^&%.,")
    return None if blocked or _SETTING.search(text, max(start - 5, 0), start) else start
