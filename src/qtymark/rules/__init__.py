"""The writing rules, one file to a family.

The order of these imports is the order in which rules may claim a symbol: `kgs` is a plural before it could
be a product, and only what nothing explains is an unknown unit.
"""

# isort: off
from qtymark.rules import (
    reading,
    spelling,
    letter_case,
    endings,
    words,
    prefixes,
    structure,
    unknown,
    legality,
    keyboard,
    spacing,
    formulas,
    arithmetic,
    style,
)

# isort: on
from qtymark.rules.rule import RULES

__all__ = [
    "RULES",
    "arithmetic",
    "endings",
    "formulas",
    "keyboard",
    "legality",
    "letter_case",
    "prefixes",
    "reading",
    "spacing",
    "spelling",
    "structure",
    "style",
    "unknown",
    "words",
]
