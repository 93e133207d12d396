"""Colour, widths, errors and the progress line."""

import os
import sys
import time
import unicodedata
from typing import Self, TextIO

from qtymark.documents.reports import printable

BOLD, RED, DIM = "1", "1;31", "2"
# A run that is over sooner shows no progress.
_SECONDS_BEFORE_PROGRESS = 1.0


def complain(message: str) -> None:
    """Print an error or a note on standard error."""
    print(f"qtymark: {printable(message)}", file=sys.stderr)


def paint(text: str, colour: str, stream: TextIO) -> str:
    """The text in a colour, if the stream is a terminal and the user has not said otherwise."""
    is_coloured = not os.environ.get("NO_COLOR") and (stream.isatty() or bool(os.environ.get("FORCE_COLOR")))
    return f"\033[{colour}m{text}\033[0m" if is_coloured else text


def width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


class Progress:
    """One line on standard error, if that is a terminal. Clear it before anything else is printed."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._shown = ""
        self._due = time.monotonic() + _SECONDS_BEFORE_PROGRESS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def show(self, done: int) -> None:
        if done < self._total and sys.stderr.isatty() and time.monotonic() >= self._due:
            self._shown = f"Checking: {done} of {self._total} files"
            sys.stdout.flush()
            print(f"\r{self._shown}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)
            self._shown = ""
