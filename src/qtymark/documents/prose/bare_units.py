"""Units with no number: `Mass (Kg)`, `given in W/m^2/s`, and `kg ha-1` anywhere."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from qtymark.base.prose import OPAQUE
from qtymark.documents.prose.alphabet import TOKEN, UNREAD_FACTOR, UNREAD_POWER
from qtymark.documents.prose.heads import classify, listed
from qtymark.documents.prose.unit_extent import unit_end
from qtymark.syntax.cursor import make_plain
from qtymark.units.profile import Profile

# Each starts with a fixed character, which makes the search several times faster than one pattern for all.
_IN_BRACKETS = re.compile(rf"[(\[](?<![\w)].)({TOKEN})")
_AFTER_IN = re.compile(rf"in (?<!\win )({TOKEN})")
_AFTER_UNITS_OF = re.compile(rf" of (?:(?<=units of )|(?<=unit of ))({TOKEN})")
_AFTER_POLISH_IN = re.compile(rf"w (?<!\ww )({TOKEN})")
# A name, a path or a reference goes on: in sec. 3, in m2.txt, in km/h/limits.
_RUNS_ON = re.compile(rf"[\w/\\@(={OPAQUE}\"'”-]|\.\w|{UNREAD_POWER}")
_GOES_ON = re.compile(rf"{_RUNS_ON.pattern}|\.? ?[0-9]|['’]s\b|(?<=sec)(?:\. | {OPAQUE})")
_TOKENS = re.compile(TOKEN)
# How a compound that is miswritten ends. `hints.py` looks for the same through markup.
_TELLING_END = re.compile(r"/(?:(?:[ckm]?m|s)\^?[23]|sec|hr)\b|/(?<=[m^][23]/)|-[123](?<=[a-zK^]..)\b")
_WORD_START = re.compile(rf"(?<![^\s(\[|{OPAQUE}])(?<![0-9] )({TOKEN})")
_LONGEST_UNIT = 24


class BareUnit(NamedTuple):
    """A bracket may hold a label that has to stay as it is, and a lone symbol may be a name, so most are doubtful."""

    start: int
    end: int
    is_doubtful: bool


def find_bare_units(text: str, profile: Profile, *, is_column_heading: bool) -> list[BareUnit]:
    """The bare units in folded text, in order."""
    led = find_led_units(text, profile, is_column_heading=is_column_heading)
    ends = {unit.end for unit in led}
    units = _outermost([*led, *(unit for unit in _compounds(text, profile) if unit.end not in ends)])
    return [unit._replace(is_doubtful=True) if UNREAD_FACTOR.match(text, unit.end) else unit for unit in units]


def find_led_units(text: str, profile: Profile, *, is_column_heading: bool) -> list[BareUnit]:
    """Only those in brackets or after "in"."""
    return _outermost([*_in_brackets(text, profile, is_column_heading), *_after_in(text, profile)])


def _outermost(units: list[BareUnit]) -> list[BareUnit]:
    """The brackets of kg/(dm·min²) hold no second unit."""
    kept: list[BareUnit] = []
    for unit in sorted(units):
        if not kept or unit.start >= kept[-1].end:
            kept.append(unit)
    return kept


def _compounds(text: str, profile: Profile) -> Iterator[BareUnit]:
    """Units that their own form shows to be such."""
    floor = 0
    for tail in _TELLING_END.finditer(text):
        for word in _WORD_START.finditer(text, max(tail.start() - _LONGEST_UNIT, floor), tail.start()):
            end = unit_end(text, make_plain(word[1]), word.end(), profile) if _may_be_factor(word[1], profile) else 0
            unit = text[word.start() : end]
            if end >= tail.end() and len(_TOKENS.findall(unit)) > 1:
                floor = end
                if not _RUNS_ON.match(text, end) and _is_telling(unit, word[1], profile, is_column_heading=True):
                    is_assigned = text.endswith("= ", 0, word.start())
                    yield BareUnit(word.start(), end, is_doubtful=is_assigned or not _has_power(unit))
                break


def _may_be_factor(word: str, profile: Profile) -> bool:
    return word in listed("factors") or (_may_start_unit(word, profile) and classify(word, profile) != "shared")


def _has_power(unit: str) -> bool:
    """True of kg/m^3, which is no label and no list of alternatives, as hr/min/sec may be."""
    return len(_TOKENS.findall(unit)) > 1 and any(character.isdigit() for character in unit)


def _in_brackets(text: str, profile: Profile, is_column_heading: bool) -> Iterator[BareUnit]:
    for lead, end in _units(_IN_BRACKETS, text, profile):
        unit = text[lead.start(1) : end]
        fills_bracket = text.startswith((")", "]"), end) or (unit.isalpha() and text.startswith((".)", ".]"), end))
        # A bracket that ends a quoted string is a part of a name that a program knows: "Resistance [Ohm]".
        ends_string = text.startswith((']"', "]'", "]”"), end)
        names_constant = unit == lead[1] and text.endswith("constant (", 0, lead.start(1))
        if (
            fills_bracket
            and not (ends_string or names_constant)
            and _is_telling(unit, lead[1], profile, is_column_heading)
        ):
            yield BareUnit(lead.start(1), end, is_doubtful=not _has_power(unit))


def _after_in(text: str, profile: Profile) -> Iterator[BareUnit]:
    english = (_AFTER_IN, _AFTER_UNITS_OF) if "unit" in text else (_AFTER_IN,)
    for pattern in (_AFTER_POLISH_IN,) if profile.language == "pl" else english:
        for lead, end in _units(pattern, text, profile):
            unit = text[lead.start(1) : end]
            if not _GOES_ON.match(text, end) and _is_telling(unit, lead[1], profile, is_column_heading=False):
                yield BareUnit(lead.start(1), end, is_doubtful="/" not in unit)


def _units(pattern: re.Pattern[str], text: str, profile: Profile) -> Iterator[tuple[re.Match[str], int]]:
    for lead in pattern.finditer(text):
        if _may_start_unit(lead[1], profile):
            yield lead, unit_end(text, make_plain(lead[1]), lead.end(), profile)


def _may_start_unit(word: str, profile: Profile) -> bool:
    # No symbol or slip of the catalogue is longer, and most words are.
    return (len(word) < 7 or word in profile.lexicon.own_units) and _is_symbol(word, profile)


@lru_cache(8192)
def _is_symbol(word: str, profile: Profile) -> bool:
    return classify(word, profile) in ("unit", "abbreviation", "shared")


def _is_telling(unit: str, symbol: str, profile: Profile, is_column_heading: bool) -> bool:
    """With no number to vouch for it, the unit must be unlike an acronym, a variable and a word."""
    if unit.startswith("in "):
        # The word, and no inch: (in cm^-3).
        return False
    if symbol in listed("bare-in-headings"):
        return is_column_heading or "/" in unit
    if unit != symbol:
        is_known = unit.replace("/(", "/")[:3].replace(" ", "·") in listed("bare-letters")
        is_algebra = not is_known and all(len(factor) == 1 for factor in _TOKENS.findall(unit))
        is_name = unit[-1].isdigit() and unit[:-1] == symbol and len(symbol) == 1 and not is_column_heading
        may_be_acronym = symbol.isupper() and len(symbol) > 1 and not _has_power(unit)
        has_constant = any(len(factor) > 4 and factor.isupper() for factor in _TOKENS.findall(unit))
        return not (is_algebra or is_name or may_be_acronym or has_constant)
    is_acronym = symbol.isupper() and (len(symbol) < 4 or not profile.lexicon.lookup(symbol))
    # In lower case and in running text, kda or mpc is likelier the name of a program.
    if symbol.islower() and symbol in listed("miscased") and not profile.lexicon.lookup(symbol):
        return is_column_heading and symbol not in listed("never-bare")
    return classify(symbol, profile) != "shared" and not is_acronym and symbol not in listed("never-bare")
