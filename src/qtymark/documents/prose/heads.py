"""Decides whether the word after a number is a unit. When in doubt, it is not."""

import re
from functools import cache, lru_cache
from typing import Any, Literal, TypeAlias

from qtymark.base.files import read_data
from qtymark.documents.prose.alphabet import SENTENCE_GOES_ON
from qtymark.rules.prefixes import split_prefixes
from qtymark.rules.slips import slips, split_qualifier
from qtymark.rules.spelling import case_candidates, singular_of
from qtymark.syntax.cursor import make_plain
from qtymark.units.lexicon import Lexicon
from qtymark.units.profile import Profile

# "letter" needs context; "prefix" needs a unit after it; "word" is a unit only before a solidus.
Head: TypeAlias = Literal["unit", "abbreviation", "letter", "prefix", "word"] | None

_CONTEXT = 90
_PREVIOUS_WORD = re.compile(r"(\w+|§)\.? ?[#(]?\Z")
_WORD_BEFORE_LIST = re.compile(r"(\b[^\W\d]+|§)\.? ?[#(]?(?:[0-9]{1,4}[a-z]?(?:, | (?:i|oraz|lub|and|or) ))*\Z")
_NEXT_WORD = re.compile(r" ([a-z]+)")
_DECADE = re.compile(r"(?:1[0-9]|20)[0-9]0")


@cache
def _vocabulary() -> dict[str, Any]:
    data = read_data("documents", "prose", "vocabulary.toml")
    return {key: frozenset(value.split()) if isinstance(value, str) else value for key, value in data.items()}


@lru_cache(8192)
def classify(typed: str, touches: bool, profile: Profile) -> Head:
    words, lexicon, token = _vocabulary(), profile.lexicon, make_plain(typed)
    if token in lexicon.own_units:
        return "unit"
    if token in words["never"] or token in words.get(f"never-{profile.language}", ()):
        return None
    if not touches and token in words["touching-only"]:
        return None
    if token in words["letters"] and not (touches and words["letters"][token].get("sure-if-touching")):
        return "letter"
    if token in slips()["abbreviations"]:
        return "abbreviation"
    if token in words["prefixes"]:
        return "prefix"
    if token in slips()["products"]["joined"].split() or _is_symbol(token, lexicon):
        return "unit"
    if token.lower() in words["miscased"] and case_candidates(token, lexicon):
        return "unit" if not (ref := lexicon.lookup(token)) or ref.kind.id in ("are", "barn", "hour") else None
    if token[0] in "kKmMμu" and token[1:].lower().startswith(tuple(words["name-stems"])):
        from qtymark.rules.words import half_named

        return "unit" if half_named(token, profile) else "word"
    return "word"


def _is_symbol(token: str, lexicon: Lexicon) -> bool:
    if ref := lexicon.lookup(token):
        barred = ref.kind.id in lexicon.edition.no_prefix and len(token) > 2 and token[0] == "k"
        return "divisor" not in ref.kind.traits and (lexicon.is_usual(ref) or barred or token == "m°C")
    if "μ" in token and split_prefixes(token, lexicon):
        return True
    return singular_of(token, lexicon) in _vocabulary()["pluralised"] or split_qualifier(token, lexicon) is not None


def continues_unit(typed: str, profile: Profile, *, after_solidus: bool) -> bool:
    """Whether a word joined to a unit is more of that unit."""
    token = make_plain(typed)
    ref = profile.lexicon.lookup(token)
    if ref and profile.lexicon.is_usual(ref) and (after_solidus or token not in _vocabulary()["never"]):
        return token not in _vocabulary()["never-divisors"]
    if not after_solidus:
        return False
    if token in slips()["abbreviations"] or (token.endswith("K") and profile.lexicon.lookup(token[:-1])):
        return True
    return classify(typed, True, profile) == "unit" or (len(token) > 2 and bool(profile.name_reader.simple(token)))


def is_label(text: str, start: int) -> bool:
    """True of the number in "Fig. 2a" or "art. 12 i 16g"."""
    word = _WORD_BEFORE_LIST.search(text, max(start - 60, 0), start)
    return word is not None and word[1].lower() in _vocabulary()["labels"]


def letter_is_unit(letter: str, text: str, start: int, end: int, number: str) -> bool:
    """Judge a doubtful symbol at the end of `text[start:end]` by what stands around it."""
    letters = _vocabulary()["letters"]
    rule = letters[letters[letter].get("same-as", letter)]
    around = text[max(start - _CONTEXT, 0) : end + _CONTEXT].lower()
    following = _NEXT_WORD.match(text, end)
    decimal = not number.isdigit()
    if is_label(text, start) or text[end : end + 1] == "+" or (number[0] == "0" and len(number) > 1 and not decimal):
        return False
    if "unless" in rule and re.search(rule["unless"], around):
        return False
    if following and "not-before" in rule and re.fullmatch(rule["not-before"], following[1]):
        return False
    if letter == "s" and _DECADE.fullmatch(number):
        return False
    if letter not in "Vv" and not decimal and _follows_name(text, start) and not (letter in "WA" and len(number) > 1):
        return False
    # After a name, a decimal number is likelier a version: CAN 2.0A.
    spaced = text[end - 2].isspace() and letter not in "vw" and not (letter == "A" and following)
    # With a full stop it may be an abbreviation: Polish "18 l." is an age, and "300 s." a count of pages.
    spaced = spaced and not SENTENCE_GOES_ON.match(text, end)
    settled = (decimal or spaced) and not rule.get("strict") and not _follows_name(text, start)
    return "needs" not in rule or settled or bool(re.search(rule["needs"], around))


def _follows_name(text: str, start: int) -> bool:
    """True after a capital in mid-sentence, as in "the Galaxy 5s"."""
    word = _PREVIOUS_WORD.search(text, max(start - 20, 0), start)
    if word is None or not word[1][0].isupper() or word[0][-1] != " " or "." in word[0]:
        return False
    return text[max(word.start() - 2, 0) : word.start()].strip()[-1:].isalnum()
