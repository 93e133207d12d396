"""Hands a run of the style "markup" to a host's inline parser, and takes the result back.

Our own roles in it are typeset and checked already, with the table's options. The host sees a stand-in for each.
"""

import re

from qtymark.typeset.runs import Run, Runs, plain

_OPEN, _CLOSE = "\ufde0", "\ufde1"
_STAND_IN = re.compile(f"{_OPEN}([0-9]+){_CLOSE}")
# An author's text must not pass for a stand-in.
STAND_IN_MARK = _OPEN


def host_source(markup: Run) -> str:
    """The text for the host to parse."""
    pieces = enumerate(markup.parts[0])
    return "".join(piece.text if piece.style == "text" else f"{_OPEN}{index}{_CLOSE}" for index, piece in pieces)


def restored(text: str, markup: Run) -> Runs:
    """Some text that came out of the host's parser, with the runs of each stand-in back in place."""
    runs: list[Run] = []
    for index, piece in enumerate(_STAND_IN.split(text)):
        runs += markup.parts[0][int(piece)].parts[0] if index % 2 else plain(piece)
    return tuple(runs)
