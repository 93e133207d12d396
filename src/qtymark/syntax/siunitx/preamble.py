"""What a project's preamble tells siunitx about its calls."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from qtymark.syntax.siunitx.options import option_pairs
from qtymark.syntax.siunitx.tex import COMMENT, IN_BRACES

_DECLARATION = re.compile(
    rf"\\DeclareSIUnit(?:\s*+\[[^\[\]]*\])?\s*+\{{?\s*+\\([A-Za-z]+)\s*+\}}?\s*+\{{({IN_BRACES})\}}"
)
_SETUP = re.compile(rf"\\sisetup\s*+\{{({IN_BRACES})\}}|\\usepackage\s*+\[([^\[\]]*)\]\s*+\{{siunitx\}}")
# Looks are for qtymark's own options to set.
_OF_READING = ("sticky-per", "input-ignore", "input-decimal-markers")


class Preamble(NamedTuple):
    """The definition of each declared unit, and the options that change what a call means."""

    units: Mapping[str, str]
    options: Mapping[str, str]


@lru_cache(8)
def read_preamble(tex: str) -> Preamble:
    """Read every `\\DeclareSIUnit` and `\\sisetup`, and the options of the package."""
    tex = COMMENT.sub("", tex)
    options = option_pairs(",".join(map("".join, _SETUP.findall(tex))))
    return Preamble(dict(_DECLARATION.findall(tex)), {name: options[name] for name in _OF_READING if name in options})
