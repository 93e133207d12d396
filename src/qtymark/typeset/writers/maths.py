"""Runs to TeX maths that MathJax, KaTeX and LaTeX all accept."""

import re

from qtymark.base.characters import NARROW_NBSP, NBSP
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.latex import MATH_SIGNS

_SIGNS = MATH_SIGNS | {
    NBSP: r"\,", NARROW_NBSP: r"\,", " ": r"\;", "−": "-", "×": r"{\times}", "·": r"{\cdot}", "±": r"{\pm}",
    "°": r"{}^{\circ}", ",": "{,}", "–": r"\text{–}", "₂": "_{2}",
    "⌀": r"\varnothing", "☉": r"_{\odot}", "⊕": r"_{\oplus}",
    # The Latin-1 micro sign is the one upright mu that all three have.
    "μ": r"\text{µ}",
    "\\": r"\backslash", "^": r"\wedge", "~": r"\sim", "<": "<{}", ">": ">{}",
    **{character: f"\\{character}" for character in "#$%&_{}"},
}  # fmt: skip
_UNCHECKED_PIECE = re.compile(
    r"(?P<macro>\\[A-Za-z]+) ?|(?P<mark>[_^])(?P<script>\([^()]*\)|\{[^{}]*\}|-?[^\W_]+|\S)|[A-Za-z]+|.", re.DOTALL
)
_HALF_POWER = re.compile(r"((?:\\text\{[^{}]\})?\\mathrm\{[A-Za-z]+\})\^\{1/2\}")
_PIECE = re.compile(r"[A-Za-z]+|.", re.DOTALL)


def write_maths(runs: Runs) -> str:
    """TeX for use inside a formula."""
    return "".join(_run(run) for run in runs)


def write_unchecked_unit(unit: str) -> str:
    """A unit in a role's notation that has not been parsed, upright and with its scripts. Macros stay."""

    def piece(match: re.Match[str]) -> str:
        if match["macro"]:
            return f"{{{match['macro']}}}"
        if match["mark"]:
            return f"{{}}{match['mark']}{{{_characters(match['script'].strip('(){}'))}}}"
        return _characters(match[0].replace(" ", NBSP))

    return f"{{{_UNCHECKED_PIECE.sub(piece, unit)}}}"


def with_roots(tex: str) -> str:
    """The TeX of a unit, with a root sign for each symbol to the power 1/2."""
    return _HALF_POWER.sub(r"\\sqrt{\1}", tex)


def _run(run: Run) -> str:
    if run.style in ("sup", "sub"):
        return f"{'^' if run.style == 'sup' else '_'}{{{_characters(run.text)}}}"
    if run.style == "fraction":
        return rf"\frac{{{write_maths(run.parts[0])}}}{{{write_maths(run.parts[1])}}}"
    if run.style == "stack":
        return f"{{}}^{{{write_maths(run.parts[0])}}}_{{{write_maths(run.parts[1])}}}"
    if run.parts:
        # The braces keep an exponent that the author adds from clashing with ours.
        return f"{{{write_maths(run.parts[0])}}}"
    return _characters(run.text, italic=run.style == "italic")


def _characters(text: str, *, italic: bool = False) -> str:
    pieces = []
    for piece in _PIECE.findall(text):
        if italic and piece == "μ":
            pieces.append(r"\mu ")
        elif piece in _SIGNS:
            pieces.append(_SIGNS[piece] + (" " if _SIGNS[piece][-1].isalpha() else ""))
        elif not piece.isascii():
            pieces.append(rf"\text{{{piece}}}")
        else:
            pieces.append(rf"\mathrm{{{piece}}}" if piece.isalpha() and not italic else piece)
    return "".join(pieces)
