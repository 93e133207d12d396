"""Runs to LaTeX text mode, for pdflatex, xelatex and lualatex alike."""

from qtymark.base.characters import GREEK, NARROW_NBSP, NBSP
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.text import is_note_mark, write_text

MATH_SIGNS = {
    "≈": r"\approx", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≪": r"\ll", "≫": r"\gg", "√": r"\surd",
    "ħ": r"\hbar", "ℏ": r"\hbar", "ℓ": r"\ell", "∞": r"\infty", "∂": r"\partial", "ϕ": r"\phi", "ϵ": r"\epsilon",
    "ς": r"\varsigma", "ϱ": r"\varrho", "ϖ": r"\varpi", "ο": "o", "Υ": r"\Upsilon",
    "⌀": r"\oslash", "☉": r"\odot", "⊙": r"\odot", "⊕": r"\oplus",
    "≙": r"\stackrel{\wedge}{=}", "′": r"{}^{\prime}", "″": r"{}^{\prime\prime}",
    **{letter: f"\\{name}" for name, letter in GREEK.items()},
}  # fmt: skip
_SPECIALS = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}", "`": r"\textasciigrave{}", "-": "-{}", "\n": " ",
    **{character: f"\\{character}" for character in "#$%&_{}"},
}  # fmt: skip
_SIGNS = {
    NBSP: "~", NARROW_NBSP: r"\,", "−": r"\textminus{}", "×": r"\texttimes{}", "·": r"\textperiodcentered{}",
    "°": r"\textdegree{}", "±": r"\textpm{}", "μ": r"\textmu{}", "‰": r"\textperthousand{}", "–": r"\textendash{}",
    "₂": r"\textsubscript{2}",
}  # fmt: skip
_PLAIN = str.maketrans(
    {sign: rf"\ensuremath{{{{{macro}}}}}" for sign, macro in MATH_SIGNS.items()} | _SPECIALS | _SIGNS
)
_WITH_PACKAGE = _PLAIN | {ord("Ω"): r"\qtymarkohm{}"}
_BOOKMARK = str.maketrans(_SPECIALS | {NBSP: " ", NARROW_NBSP: " ", "-": "-", "[": "[", "]": "]"})


def write_latex(runs: Runs, *, package: bool = False) -> str:
    """With `package`, values go through qtymark.sty, which guards their case, bookmarks and extracted text."""
    pieces = []
    for index, run in enumerate(runs):
        if index and run.style == runs[index - 1].style == "value":
            pieces.append(r"\qtymarkbreak{}" if package else r"\allowbreak{}")
        pieces.append(_run(run, package))
    return "".join(pieces)


def escape(text: str) -> str:
    return text.translate(_PLAIN)


def _run(run: Run, package: bool) -> str:
    style = run.style
    if style in ("value", "phrase"):
        inner = write_latex(run.parts[0], package=package)
        if style == "phrase":
            return rf"\textup{{{inner}}}"
        if not package:
            return rf"\mbox{{\textup{{{inner}}}}}"
        text = write_text(run.parts[0])
        return rf"\qtymarkvalue{{{inner}}}{{{text.translate(_BOOKMARK)}}}{{{text.encode('utf-16-be').hex().upper()}}}"
    if not run.parts or style == "sub":
        text = (
            write_latex(run.parts[0])
            if run.parts
            else run.text.translate(_WITH_PACKAGE if package and style != "text" else _PLAIN)
        )
        if package and style == "sup" and not is_note_mark(run.text):
            return rf"\qtymarkpower{{{text}}}"
        macro = {"italic": r"\textit", "sup": r"\textsuperscript", "sub": r"\textsubscript"}.get(style)
        return f"{macro}{{{text}}}" if macro else text
    first, second = (write_latex(part, package=package) for part in (*run.parts, ())[:2])
    if style == "fraction":
        return rf"\ensuremath{{\frac{{\mbox{{\footnotesize {first}}}}}{{\mbox{{\footnotesize {second}}}}}}}"
    if style == "stack":
        return rf"\ensuremath{{{{}}^{{\mbox{{\scriptsize {first}}}}}_{{\mbox{{\scriptsize {second}}}}}}}"
    if style == "pad-left":
        return rf"\hphantom{{{second}}}\llap{{{first}}}"
    if style == "pad-right":
        return rf"\rlap{{{first}}}\hphantom{{{second}}}"
    return first
