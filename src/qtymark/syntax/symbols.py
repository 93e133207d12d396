"""Quantity symbols: `m`, `T_max`, `Δt`, `\\rho_0`, `w(Cu)`."""

import re

from qtymark.base.characters import FLATTEN, GREEK
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.tree import Symbol

_WORD = r"\\?[^\W\d_⁰¹²³⁴-⁹₀-₉]+"
_SYMBOL = re.compile(
    rf"""(?P<letters>(?:(?:Δ|\\?Delta)[ ]?)?{_WORD}′*)
    (?:_\{{(?P<braced>[^{{}}]{{1,30}})\}}|_(?P<subscript>\\?[^\W_²³]+(?:,[^\W_]+|(?<=[0-9])\.[0-9]+)*)|(?P<digits>[₀-₉]+|[0-9]{{1,3}}))?
    (?:\^\{{?(?P<caret>-?[0-9])\}}?|(?P<raised>⁻?[¹²³⁴-⁹]))?
    (?:\((?P<argument>[^()]{{1,30}})\))?""",
    re.VERBOSE,
)
_GREEK_NAME = re.compile(r"\\?(Delta(?=[A-Za-z]\b)|[A-Za-z]+) ?")


def parse_symbol(cursor: Cursor) -> Symbol | None:
    match = cursor.take(_SYMBOL)
    if match is None:
        return None
    subscript = match["braced"] or match["subscript"] or match["digits"] or ""
    exponent = match["caret"] or match["raised"] or ""
    return Symbol(
        _greek(match["letters"]),
        _greek(subscript).translate(FLATTEN),
        match["argument"] or "",
        exponent.translate(FLATTEN),
    )


def _greek(text: str) -> str:
    return _GREEK_NAME.sub(lambda name: GREEK.get(name[1], name[0]), text)
