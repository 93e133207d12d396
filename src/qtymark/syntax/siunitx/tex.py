"""Takes out of a piece of TeX what only sets type: fonts, spaces, and macros that stand for one character."""

import re
from collections.abc import Callable
from functools import cache

from qtymark.base.characters import GREEK


def _nested(depth: int) -> str:
    inner = rf"|\{{{_nested(depth - 1)}\}}" if depth else ""
    return rf"(?:[^{{}}\\]|\\[\s\S]{inner})*+"


# What stands between two braces that match.
IN_BRACES = _nested(5)
BRACED = rf"\{{{IN_BRACES}\}}"
COMMENT = re.compile(r"(?<!\\)%.*")
MACRO = re.compile(r"\\([A-Za-z]+)")
# Marks for a space that TeX prints, unlike a typed one, and for the place of a brace that was taken out.
PRINTED_SPACE, SEAM = "\u2009", "\u200b"

_FONTS = (
    "text|textrm|textup|textnormal|textit|textsc|textsf|textsmaller|mathrm|mathit|mathsf|mbox|operatorname|ensuremath"
)
_IN_FONT = re.compile(rf"\\(?:{_FONTS}) *\{{({IN_BRACES})\}}")
_NO_WIDTH = re.compile(
    r"\\(?:!|(?:rm|upshape|xspace|relax|protect|left|right)\b|highlight *\{[^{}]*\}|kern *-?[0-9.]+e[mx]) *"
)
_SPACE = re.compile(r"\\[,;: ]|\\(?:quad|thinspace)\b|(?<=[\w}])~(?=[\w\\])")
_DEGREE = re.compile(r"(?:\{\})?\^ *(?:\\circ\b|\{ *\\circ *\}) *")
_PRIMES = re.compile(r"(?:\{\})?\^ *(?:\\prime\b|\{(?: *\\prime){1,2} *\}) *")
_RAISED_TEXT = re.compile(r"\\text(super|sub)script *(?=\{)")
_MICRO = re.compile(r"\\(?:mu|upmu|textmu)(?![A-Za-z])(?:\{\})? *(?=[A-Za-z\\\u200b])(?!\\(?:le|ge|approx|sim)q?\b)")
_ESCAPED = re.compile(r"\\([%$])|\{(,)\}")
SIGNS = {
    "pm": "±", "times": "×", "cdot": "·", "approx": "≈", "sim": "≈", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥",
    "ll": "≪", "gg": "≫", "ne": "≠", "neq": "≠", "diameter": "⌀", "varnothing": "⌀", "textohm": "Ω",
    "odot": "☉", "sun": "☉", "oplus": "⊕", "hbar": "ħ",
    **GREEK, **{f"up{name}": letter for name, letter in GREEK.items()},
}  # fmt: skip
_CHARACTER = re.compile(r"\\([A-Za-z]+)(?:\{\})?")


def without_type(tex: str) -> str:
    """The text with a seam for each change of font, and one mark for every kind of space."""
    count = 1
    while count:
        tex, count = _IN_FONT.subn(rf"{SEAM}\1{SEAM}", tex)
    tex = _SPACE.sub(PRINTED_SPACE, _NO_WIDTH.sub(" ", re.sub(r"\s", " ", tex)))
    tex = _RAISED_TEXT.sub(lambda script: "^" if script[1] == "super" else "_", tex)
    tex = _PRIMES.sub(lambda primes: "″" if primes[0].count("prime") == 2 else "′", tex)
    tex = _MICRO.sub(r"\\micro ", _DEGREE.sub("°", tex))
    return _ESCAPED.sub(lambda escaped: escaped[1] or escaped[2], tex)


def without_marks(text: str) -> str:
    """The text with plain spaces, and no seams."""
    return text.replace(SEAM, "").replace(PRINTED_SPACE, " ").strip()


def with_characters(tex: str, is_unit: Callable[[str], bool]) -> str:
    """The text with `\\AA`, `\\Omega` and their like as characters, but for the macros that name a unit."""

    def character(macro: re.Match[str]) -> str:
        name = macro[1]
        if is_unit(name):
            return f"\\{name} " if macro[0].endswith("}") else macro[0]
        return SIGNS.get(name) or _characters().get(name) or macro[0]

    return _CHARACTER.sub(character, tex)


@cache
def _characters() -> dict[str, str]:
    # Imported here, as few projects need it and it takes as long as the rest of qtymark.
    from pylatexenc.latex2text import get_default_latex_context_db  # type: ignore[import-untyped, unused-ignore]

    specs = get_default_latex_context_db().iter_macro_specs()
    return {spec.macroname: text for spec in specs if isinstance(text := spec.simplify_repl, str) and len(text) == 1}
