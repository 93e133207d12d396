"""How wide runs will be, in widths of a digit, as near as can be told without the font."""

from qtymark.base.characters import NARROW_NBSP, NBSP
from qtymark.typeset.runs import Run, Runs

# HTML sets the gap between digit groups to exactly this.
DIGIT_GAP = 0.35
_WIDTHS = {
    NARROW_NBSP: DIGIT_GAP,
    **dict.fromkeys(f"., {NBSP}", 0.47),
    **dict.fromkeys("()", 0.65),
    **dict.fromkeys("ABCDEGHKNOPQRSTUVXYZΩ", 1.35),
    **dict.fromkeys("+−±×<>≤≥≈%‰mw", 1.5),
    **dict.fromkeys("MW", 1.9),
}
_SMALL_TYPE = 0.8
_LONGEST_WORD = 16


def width_of(runs: Runs) -> float:
    """Exact for digits, and a little too much for signs."""
    return sum(map(_width, runs))


def least_width_of(runs: Runs) -> float:
    """The width of the widest value or word, which no line break can lessen."""
    return max(map(_least_width, runs), default=0)


def _least_width(run: Run) -> float:
    if run.parts:
        return _width(run) if run.style == "value" else least_width_of(run.parts[0])
    # A link's address is a long word that is not printed.
    return min(max(_width(Run("text", word)) for word in run.text.split(" ")), _LONGEST_WORD)


def _width(run: Run) -> float:
    if run.style in ("pad-left", "pad-right"):
        return width_of(run.parts[1])
    if run.style in ("stack", "fraction"):
        return _SMALL_TYPE * max(map(width_of, run.parts[:2])) + DIGIT_GAP
    if run.parts:
        return width_of(run.parts[0])
    return sum(_WIDTHS.get(character, 1) for character in run.text)
