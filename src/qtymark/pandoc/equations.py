"""The TeX of a value, for the equations of office programs.

They space a decimal comma as they do a list's, and set Ω in italics. LibreOffice does so with all of `\\mathrm` too.
Plain text in an equation stays as it is.
"""

import re

OFFICE_FORMATS = ("docx", "odt", "opendocument", "pptx")

_SIGNS = {r"{}^{\circ}": "°", r"{}^{\prime}": "′", r"{}^{\prime\prime}": "″", r"\Omega ": "Ω"}
# LibreOffice draws a box for the empty base of a tolerance.
_EMPTY_BASE = re.compile(r"(?:(?<=[0-9])|(?<=[0-9]\}))\{\}(?=\^)")
_UPRIGHT = re.compile(r"\\mathrm\{([A-Za-z]+)\}|([0-9]+\{,\}[0-9]+)|" + "|".join(map(re.escape, _SIGNS)))


def for_office(tex: str) -> str:
    def as_text(match: re.Match[str]) -> str:
        text = _SIGNS.get(match[0]) or match[1] or match[2].replace("{,}", ",")
        return rf"\text{{{text}}}"

    return _EMPTY_BASE.sub("", _UPRIGHT.sub(as_text, tex))
