"""Runs to Unicode text."""

from qtymark.base.characters import LOWER, MINUS, RAISE
from qtymark.typeset.runs import Run, Runs


def write_text(runs: Runs) -> str:
    return "".join([_run(run) if run.parts or run.style in ("sup", "sub") else run.text for run in runs])


def is_whole_number(text: str) -> bool:
    return text.isascii() and text.isdigit() if text[:1] != MINUS else is_whole_number(text[1:])


def is_note_mark(text: str) -> bool:
    return text.endswith((")", "*"))


def script_marks(run: Run) -> tuple[str, str]:
    """What goes around a script that Unicode has no characters for, so that it keeps its meaning."""
    if run.style == "sub":
        return "_", ""
    return ("", "") if is_note_mark(run.text) else ("^(", ")")


def script_characters(run: Run) -> str | None:
    """The script in Unicode's own raised or lowered characters, if it has them."""
    if run.style == "sub":
        return run.text.translate(LOWER) if run.text.isdigit() else None
    return run.text.translate(RAISE) if is_whole_number(run.text) else None


def _run(run: Run) -> str:
    if run.style in ("sup", "sub"):
        if run.style == "sup" and run.text[:1].isdigit() and is_note_mark(run.text):
            return run.text.translate(RAISE).replace(")", "⁾")
        before, after = script_marks(run)
        return script_characters(run) or before + run.text + after
    return write_text(run.parts[2] if run.style in ("fraction", "stack") else run.parts[0])
