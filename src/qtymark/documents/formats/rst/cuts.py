"""Where a page can be cut, so that docutils reads each side as it would in the whole.

After a blank line, a word or a directive at the left margin closes every open block. The two exceptions are a simple
table, and the quoted literal block that `::` announces.
"""

import re
from collections.abc import Iterator

from qtymark.base import limits

_BORDER = r"=[ =]*+$"
_ROWS = rf"(?:(?!{_BORDER}).*+\n)*+"
_MARK = re.compile(
    rf"""\n\n(?P<table>(?P<top>=++(?:[ ]++=++)++)[ ]*+\n{_ROWS}(?P=top)(?:[ ]*+\n(?=[ ]*+\S){_ROWS}(?P=top))?)
        (?=[ ]*+(?:\n[ ]*+$|\Z))
    | (?:\A|\n)(?P<other_table>=++[ ]++=)
    | \n\n(?=(?P<word>[A-Za-z]\w*+(?![.)]))|\.\.[ ])""",
    re.VERBOSE | re.MULTILINE,
)


def cuts(text: str) -> Iterator[int]:
    """Offsets, each at the end of a block. They are chosen by lines, which no fix adds or removes."""
    counted = lines = 0
    is_past_metadata = False
    for mark in _MARK.finditer(text):
        block = text[counted : mark.start()].rstrip()
        is_quoted = not mark["word"] and (not block or block.endswith("::"))
        if mark["other_table"] or (mark["table"] and is_quoted):
            # Only docutils knows where this one ends.
            return
        lines, counted = lines + text.count("\n", counted, mark.start()), mark.start()
        is_past_metadata = is_past_metadata or bool(mark["word"])
        if lines >= limits.SHORTEST_CUT and is_past_metadata and not is_quoted:
            lines = 0
            yield mark.start()
