"""Runs to stretches of text with the few styles that every word processor has."""

from typing import TypeAlias

from qtymark.typeset.runs import Runs

# The styles, outermost first, from "italic", "sub" and "sup"; and the text.
Stretch: TypeAlias = tuple[tuple[str, ...], str]


def write_styled(runs: Runs, outer: tuple[str, ...] = ()) -> list[Stretch]:
    """Fractions and stacked tolerances stand on one line."""
    stretches: list[Stretch] = []
    for run in runs:
        styles = (*outer, run.style) if run.style in ("italic", "sub", "sup") else outer
        inner = run.parts[2 if run.style in ("fraction", "stack") else 0] if run.parts else None
        for stretch in [(styles, run.text)] if inner is None else write_styled(inner, styles):
            if stretches and stretches[-1][0] == stretch[0]:
                stretches[-1] = (stretch[0], stretches[-1][1] + stretch[1])
            elif stretch[1]:
                stretches.append(stretch)
    return stretches
