"""What a word after a number can be, before anything around it is looked at."""

from functools import cache, lru_cache
from typing import Literal, TypeAlias

from qtymark.documents.prose.vocabulary import data
from qtymark.rules.prefixes import split_prefixes
from qtymark.rules.slips import case_candidates, singular_of, slips, split_qualifier
from qtymark.rules.words import half_named
from qtymark.syntax.cursor import make_plain
from qtymark.units.lexicon import Lexicon
from qtymark.units.profile import Profile
from qtymark.units.resolve import split_product

# A "shared" symbol has other uses and needs evidence. A "prefix" needs a unit after it. A "word" is a unit
# only before a solidus, or as in `30 degrees C`.
Head: TypeAlias = Literal["unit", "abbreviation", "shared", "prefix", "word"] | None


@cache
def listed(name: str) -> frozenset[str]:
    """One of the lists in `heads.toml`."""
    return frozenset(data("heads").get(name, "").split())


def has_sense(symbol: str) -> bool:
    """Whether `senses.toml` says when this symbol is a unit."""
    return symbol in _with_senses()


@cache
def _with_senses() -> frozenset[str]:
    return frozenset(symbol for sense in data("senses").values() for symbol in sense["symbols"].split())


@lru_cache(16384)
def classify(typed: str, profile: Profile) -> Head:
    """The part that a word may play at the start of a unit."""
    lexicon, token = profile.lexicon, make_plain(typed)
    if token in lexicon.own_units:
        return "unit"
    if token in listed("never") or token in listed(f"never-{profile.language}"):
        return None
    if has_sense(token):
        return "shared"
    if token in slips()["abbreviations"]:
        return "abbreviation"
    if token in listed("prefixes"):
        return "prefix"
    commonness = lexicon.commonness(token)
    if commonness == "shared":
        return "shared"
    if commonness == "distinct" or _is_slip(token, profile):
        return "unit"
    return "word"


def _is_slip(token: str, profile: Profile) -> bool:
    """True of a wrong spelling that is unlikely to be anything but a unit."""
    lexicon = profile.lexicon
    if token.lower() in listed("miscased") and case_candidates(token, lexicon):
        return True
    if token in listed("slips") or token in slips()["products"]["joined"].split():
        return True
    if ref := lexicon.lookup(token):
        # A prefix on a unit that takes none: kmin, kha.
        return ref.kind.id in lexicon.edition.no_prefix and len(token) > 2 and token[0] == "k"
    if "μ" in token and split_prefixes(token, lexicon):
        return True
    if token[0] in "kKmMμu" and token[1:].lower().startswith(tuple(listed("name-stems"))):
        return half_named(token, profile) is not None
    return singular_of(token, lexicon) in listed("pluralised") or split_qualifier(token, lexicon) is not None


@lru_cache(8192)
def continues_unit(typed: str, profile: Profile, *, after_solidus: bool) -> bool:
    """Whether a word joined to a unit is more of that unit."""
    lexicon, token = profile.lexicon, make_plain(typed)
    if token in listed("never-factors"):
        return False
    if not after_solidus:
        is_factor = token in listed("factors") or classify(typed, profile) == "unit"
        return is_factor and lexicon.lookup(token) is not None
    if lexicon.commonness(token) in ("distinct", "shared") or token in slips()["abbreviations"]:
        return True
    if _is_slip(token, profile) or (token[-1] in "Ks" and len(token) < 5 and _is_product(token, lexicon)):
        return True
    return len(token) > 2 and bool(profile.name_reader.simple(token))


def _is_product(token: str, lexicon: Lexicon) -> bool:
    """True of the kgK of J/kgK."""
    pair = split_product(token, lexicon)
    return pair is not None and pair[0].symbol in listed("factors") | {"kg", "mol", "cm"}
