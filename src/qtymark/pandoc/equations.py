"""The TeX of a value, for formats in which pandoc makes its own equations of it.

Those space a decimal comma as they do a list's, and set Ω in italics. LibreOffice slants all of `\\mathrm` too.
Plain text in an equation stays as it is.
"""

import re

TEX_KEEPING_FORMATS = ("latex", "beamer", "context", "markdown")

_SIGNS = {r"{}^{\circ}": "°", r"{}^{\prime}": "′", r"{}^{\prime\prime}": "″", r"\Omega ": "Ω"}
# LibreOffice draws a box for the empty base of a tolerance.
_EMPTY_BASE = re.compile(r"(?:(?<=[0-9])|(?<=[0-9]\}))\{\}(?=\^)")
_UPRIGHT = re.compile(r"\\mathrm\{([A-Za-z]+)\}|([0-9]+\{,\}[0-9]+)|" + "|".join(map(re.escape, _SIGNS)))


def as_plain_text(tex: str) -> str:
    def as_text(match: re.Match[str]) -> str:
        text = _SIGNS.get(match[0]) or match[1] or match[2].replace("{,}", ",")
        return rf"\text{{{text}}}"

    return _EMPTY_BASE.sub("", _UPRIGHT.sub(as_text, tex))
