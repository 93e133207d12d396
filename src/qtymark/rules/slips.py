"""The lists in `slips.toml`."""

from functools import cache
from typing import Any

from qtymark.base.files import read_data
from qtymark.units.lexicon import Lexicon


@cache
def slips() -> dict[str, Any]:
    return read_data("rules", "slips.toml")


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
