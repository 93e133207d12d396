"""What a misspelled symbol may stand for, by the lists in `slips.toml`."""

import re
from functools import cache
from typing import Any

from qtymark.base.files import read_data
from qtymark.syntax.refs import UnitRef
from qtymark.units.catalogue import catalogue
from qtymark.units.lexicon import Lexicon

PER_WORDS = ("per", "na")
# What a per cent is of: 5 % w/v.
BASIS_OF_PERCENT = re.compile(r"% ?([wvmV]/[wvmV])\b")


@cache
def slips() -> dict[str, Any]:
    """The data, read once."""
    return read_data("rules", "slips.toml")


def is_joined_product(token: str) -> bool:
    """True of the products that people write with no sign, such as Nm."""
    return token in slips()["products"]["joined"].split()


def is_customary(token: str, lexicon: Lexicon) -> bool:
    """True of a spelling that one of the project's fields prefers."""
    return any(token in slips()["customary"].get(field, "").split() for field in lexicon.fields)


def split_qualifier(token: str, lexicon: Lexicon) -> tuple[str, str] | None:
    """Split `kWp` into the symbol and what was added to it."""
    for mark in "_(":
        symbol, found, added = token.partition(mark)
        if found and lexicon.lookup(symbol):
            return symbol, added.strip("{})")
    for cut in range(min(len(token) - 1, 5), 0, -1):
        ref = lexicon.lookup(token[:cut])
        if ref and lexicon.is_usual(ref) and token[cut:] in slips()["qualifiers"].get(ref.stem, "").split():
            return token[:cut], token[cut:]
    return None


def case_twins(token: str, lexicon: Lexicon) -> list[UnitRef]:
    """The usual units whose symbols differ from the token only in case, the likeliest first."""
    if is_joined_product(token) or token in lexicon.prefixes or token in PER_WORDS:
        return []
    refs = filter(None, map(lexicon.lookup, lexicon.usual_by_lower_case.get(token.lower(), ())))
    # In `Mw` or `mHZ` the author chose the first letter; in `mw` or `MHZ` the keyboard did.
    chosen = token[0] if not (token.islower() or token.isupper()) else ""
    twins: dict[object, UnitRef] = {}
    for ref in sorted(
        refs, key=lambda ref: (lexicon.standing(ref) is None, ref.symbol[0] != chosen, ref.symbol[1:] != token[1:])
    ):
        twins.setdefault((ref.kind.id, ref.prefix), ref)
    # BP is no miscased base pair, but the knot is a rival to the kN of KN.
    is_far_fetched = all(ref.symbol in catalogue().shared and not lexicon.standing(ref) for ref in twins.values())
    return [] if is_far_fetched and token.isupper() else list(twins.values())


def case_candidates(token: str, lexicon: Lexicon) -> list[str]:
    """Usual symbols that differ from the token only in case, the likeliest first."""
    return [ref.symbol for ref in case_twins(token, lexicon)]


def singular_of(token: str, lexicon: Lexicon) -> str | None:
    """`kgs` and `Kgs` give kg. `Pas` and `eVs` are products with the second instead."""
    stem = token.removesuffix("s")
    if stem == token or len(stem) < 2 or is_joined_product(token):
        return None
    ref = lexicon.lookup(stem)
    if ref and lexicon.is_usual(ref):
        return None if ref.stem in slips()["plurals"]["times-second"].split() else ref.symbol
    return next(iter(case_candidates(stem, lexicon)), None) if stem[0] == "K" else None
