"""The paragraphs of unparsed source in which a word that may be a unit follows a number, a bracket or "in",
or ends as a compound unit does."""

import re
from collections.abc import Iterator

from qtymark.documents.prose.alphabet import TOKEN
from qtymark.documents.prose.heads import classify, has_sense, listed
from qtymark.syntax.cursor import make_plain
from qtymark.units.profile import Profile

_UNSEEN = "\u00ad\u200b\u2060\ufeff"
_MARK = rf"[\s*_`~\[\]>|=^)}};{_UNSEEN}]++|:[\w:-]{{1,30}}+(?=`)|<(?![sS][uU][pP])[^<>]{{0,200}}+>"
_GAP = rf"(?:{_MARK}){{0,8}}+"
# A word; or markup that may hide anything, or is too long to see past.
_UNIT = rf"(?={_GAP}(?:({TOKEN})|[<&\\${{]|(?<=\])\(|{_MARK}))"
# Each starts with a fixed character or two, which makes the search several times faster than one pattern for all.
_AFTER_NUMBER = re.compile(rf"[0-9⁰¹²³⁴-⁹](?![0-9]){_UNIT}")
_AFTER_BRACKET = re.compile(rf"[(\[](?<![^\W_].)(?![(\[]){_UNIT}")
_AFTER_IN = re.compile(rf"in(?<![^\W_]in)(?![^\W_]){_UNIT}")
_AFTER_UNITS_OF = re.compile(rf"units?{_GAP}of{_UNIT}")
_AFTER_POLISH_IN = re.compile(rf"w(?<![^\W_]w)(?![^\W_]){_UNIT}")
# The ends of compounds that `bare_units.py` takes anywhere.
_JOINT = rf"(?:{_MARK}|\\){{0,12}}+"
_DIVISOR = re.compile(rf"/{_JOINT}(?:(?:[ckm]{_JOINT})?[ms]{_JOINT}[23]|s{_JOINT}e{_JOINT}c|h{_JOINT}r)(?![^\W_])")
_DIVIDEND = re.compile(rf"[23](?<![0-9].)(?<![^\\]\s.){_JOINT}/")
_RECIPROCAL = re.compile(rf"-(?<![0-9-].)(?<![^\\]\s.){_JOINT}[123](?![0-9]|\.[0-9])")
# After a word: markup with more of the word behind it, or a solidus.
_WORD_GOES_ON = re.compile(rf"(?:[*_`~\[\]]|\\ )*+[/<&{_UNSEEN}]|(?:[*`~=^\[\]]|\\ ?)++[\w(:]")
# After a symbol: an exponent or another factor.
_UNIT_GOES_ON = re.compile(r"[*_\]]*+(?:[/·*.]\S|[\^⁻¹²³⁴23$]|-[123]|\\ |\s+[/·]|\s+[*_]*+[^\W\d]{1,4}[-^⁻<\\$*_]|\{)")
# No symbol or slip is longer, though a name before a solidus may be.
_LONGEST_SYMBOL = 6


def hinted_paragraphs(source: str, profile: Profile) -> Iterator[str]:
    """Each such paragraph of some folded source, once."""
    leads = (_AFTER_POLISH_IN,) if profile.language == "pl" else (_AFTER_IN, _AFTER_UNITS_OF)
    hints = [hint.start() for hint in _AFTER_NUMBER.finditer(source) if _may_be_unit(hint, profile)]
    for lead in (_AFTER_BRACKET, *leads):
        hints += (hint.start() for hint in lead.finditer(source) if _may_be_bare_unit(hint, profile))
    hints += (hint.start() for tail in (_DIVISOR, _DIVIDEND, _RECIPROCAL) for hint in tail.finditer(source))
    end = 0
    for offset in sorted(hints):
        if offset >= end:
            start = max(source.rfind("\n\n", end, offset), end)
            blank_line = source.find("\n\n", offset)
            end = len(source) if blank_line < 0 else blank_line
            yield source[start:end]


def _may_be_unit(hint: re.Match[str], profile: Profile) -> bool:
    word = hint[1]
    if word is None or word in listed("degrees") or _WORD_GOES_ON.match(hint.string, hint.end(1)):
        return True
    head = classify(word, profile)
    if head == "shared" and not has_sense(make_plain(word)) and not profile.options["fields"]:
        # It may still be a prefix with a space after it: 5 G Hz.
        return word == "G" or _UNIT_GOES_ON.match(hint.string, hint.end(1)) is not None
    return head not in (None, "word")


def _may_be_bare_unit(hint: re.Match[str], profile: Profile) -> bool:
    word = hint[1]
    if word is None or word in profile.lexicon.own_units or word in listed("bare-in-headings"):
        return True
    head = classify(word, profile) if len(word) <= _LONGEST_SYMBOL else None
    if head in ("shared", "prefix"):
        return any(pattern.match(hint.string, hint.end(1)) for pattern in (_UNIT_GOES_ON, _WORD_GOES_ON))
    return head not in (None, "word")
