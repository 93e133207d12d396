"""The writing rules, one file to a family.

The order of these imports is the order in which rules may claim a symbol: `kgs` is a plural before it could
be a product, and only what nothing explains is an unknown unit.
"""

# isort: off
from qtymark.rules import (
    reading,
    spelling,
    words,
    prefixes,
    structure,
    legality,
    keyboard,
    spacing,
    arithmetic,
    style,
)

# isort: on
from qtymark.rules.rule import RULES

__all__ = [
    "RULES",
    "arithmetic",
    "keyboard",
    "legality",
    "prefixes",
    "reading",
    "spacing",
    "spelling",
    "structure",
    "style",
    "words",
]
