"""The tables of names.toml."""

from functools import cache
from typing import NamedTuple

from qtymark.base.files import read_data


class Names(NamedTuple):
    """Macros, without their backslash, and their symbols; then the three kinds of option."""

    prefixes: dict[str, str]
    units: dict[str, str]
    # Those that siunitx itself defines, or once did.
    own_units: frozenset[str]
    counted: frozenset[str]
    same_options: dict[str, str]
    other_value_options: frozenset[str]
    words_of_looks: frozenset[str]


def _pairs(*texts: str) -> dict[str, str]:
    return dict(pair.split("=") for text in texts for pair in text.split())


@cache
def names() -> Names:
    """Read the tables, once."""
    data = read_data("syntax", "siunitx", "names.toml")
    options = data["options"]
    return Names(
        _pairs(data["prefixes"]["names"]),
        _pairs(*data["units"].values()),
        frozenset(_pairs(data["units"]["version-3"], data["units"]["version-2"])),
        frozenset(word + ending for word in data["counted"]["words"].split() for ending in ("", "s", "es")),
        _pairs(options["same"]),
        frozenset(options["other-value"].split()),
        frozenset(options["looks"].split()),
    )
