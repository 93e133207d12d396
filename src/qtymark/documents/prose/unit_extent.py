"""Reads rightwards from the first symbol: where the unit ends and the sentence goes on."""

import re

from qtymark.documents.prose.alphabet import SPACE, TOKEN
from qtymark.documents.prose.heads import continues_unit
from qtymark.rules.slips import slips
from qtymark.syntax.cursor import make_plain
from qtymark.units.profile import Profile

_EXPONENT = re.compile(r"¯?[¹²³]|\^-?[0-9](?![0-9])|\*\*-?[0-9](?![0-9])|(?P<flat>[23]|-[123])(?![0-9]|[.,][0-9])")
_JOINED = re.compile(rf"(?:\.(?=/))?(?P<joiner>[/·*.]|{SPACE}|)(?:(?P<token>{TOKEN})|\((?P<group>[^()]{{1,30}})\))")
_SECOND_WORD = re.compile(rf"(?:\.?{SPACE}|(?<=st)\.)({TOKEN})(?![\w])")
# The letter names a shape or a type: a 90° C-clamp.
_SHAPED = re.compile(r"-[a-z]| (?:connector|plug|jack|adapter|type|clamp|channel|bracket)")
_WORDS = re.compile(TOKEN)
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


def second_word_end(text: str, anchor: re.Match[str], profile: Profile) -> int | None:
    """The end of a symbol that is written as two words: `° C`, `k Pa`, `sq m`, `m kw.`."""
    match = _SECOND_WORD.match(text, anchor.end())
    if match is None:
        return None
    first, second = make_plain(anchor[2]), make_plain(match[1])
    known = slips()
    if first in ("°", *known["degrees"]["words"]):
        fits = second in ("C", "F") and not (first == "st" and not anchor[1]) and not _SHAPED.match(text, match.end())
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


def unit_end(text: str, token: str, end: int, profile: Profile) -> int:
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
    in_range = re.match(rf"{SPACE}?(?:{TOKEN})", text[exponent.end() : exponent.end() + 9])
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
        return (
            word in _SPACED_PRODUCTS.get(token, ())
            or (divided and word == "K")
            or (token == "kg" and word in ("m", "cm"))
        )
    if joiner.isspace():
        power = _EXPONENT.match(text, joined.end())
        if power and power[0][0] in "-¯^":
            return True
        ends_word = not text[joined.end() : joined.end() + 2].lstrip(".")[:1].isalnum()
        return ends_word and (word in _SPACED_PRODUCTS.get(token, ()) or (divided and word in ("K", "rok")))
    return True


def is_abbreviated(unit: str) -> bool:
    last = _WORDS.findall(unit)[-1]
    return last in slips()["abbreviations"] or (last in slips()["powers-after"] and last != unit)
