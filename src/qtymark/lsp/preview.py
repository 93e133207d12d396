"""The findings right after a keystroke, from a check of only the blocks around it.

A block can depend on distant text, such as a link's definition. So a preview is only shown: the check of the whole
document follows it, and every fix starts from that.
"""

import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple

from qtymark.base.prose import Span, shared_start
from qtymark.documents import formats
from qtymark.documents.checker import Spot
from qtymark.documents.document import Document
from qtymark.documents.formats.reading import Block, Directive, Formula, Structure
from qtymark.documents.formats.source import Source
from qtymark.documents.language import RULES_OF_LOCALE

_AFTER_BLANK_LINE = re.compile(r"\n[ \t\r]*\n(?=\S)")


class _Placed(NamedTuple):
    start: int
    end: int
    kind: type


class Previewer:
    """Previews the edits of one document that has been checked whole."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._text = document.source.text
        self._layout = _layout(document) if document.syntax in formats.PLAIN else []
        self._seams = _seams(self._text, self._layout)

    def spots(self, edited: Source) -> list[Spot] | None:
        """None unless the parser shows that the blocks around the edit read alone as they do in the document."""
        old = self._around_change(edited.text)
        growth = len(edited.text) - len(self._text)
        before, after = self._text[old.start : old.end], edited.text[old.start : old.end + growth]
        if len(before) * 2 >= len(self._text) or "qtymark" in before + after:
            return None
        # Only the top of a page can be front matter.
        lead = "Text\n\n" if old.start else ""
        shift = old.start - len(lead)
        alone = self._alone(lead + after)
        if not self._reads_alone(self._alone(lead + before), old, shift) or not self._ends_closed(alone, old):
            return None
        last_line = self._document.source.line_of(old.end - 1)
        fresh = [s for s in alone.spots(prove=False) if not self._document.switches.silences(s.finding.rule, last_line)]
        if any(spot.finding.rule in RULES_OF_LOCALE for spot in fresh):
            return None
        known = self._document.spots(prove=False)
        return [
            *(spot for spot in known if spot.span.start < old.start),
            *(self._moved(spot, shift, edited) for spot in fresh),
            *(self._moved(spot, growth, edited) for spot in known if spot.span.start >= old.end),
        ]

    def _around_change(self, text: str) -> Span:
        """The changed blocks, with one more on each side."""
        head = shared_start(self._text, text)
        tail = shared_start(self._text[head:][::-1], text[head:][::-1])
        first = bisect_right(self._seams, head) - 2
        last = bisect_right(self._seams, len(self._text) - tail) + 1
        return Span(
            self._seams[first] if first >= 0 else 0, self._seams[last] if last < len(self._seams) else len(self._text)
        )

    def _alone(self, text: str) -> Document:
        document = Document(text, self._document.syntax, self._document.project, self._document.path)
        document.profile, document.literals = self._document.profile, self._document.literals
        return document

    def _reads_alone(self, alone: Document, stretch: Span, shift: int) -> bool:
        within = [item for item in self._layout if stretch.start <= item.start < stretch.end]
        moved = [_Placed(start + shift, end + shift, kind) for start, end, kind in _layout(alone)]
        return _checked(within) == _checked([item for item in moved if item.start >= stretch.start])

    def _ends_closed(self, alone: Document, stretch: Span) -> bool:
        """False if the edit has opened something, such as a fence, that takes in the last block."""
        if stretch.end == len(self._text):
            return True
        text = alone.source.text
        last_block = stretch.end - self._seams[bisect_left(self._seams, stretch.end) - 1]
        return len(text) - last_block in _seams(text, _layout(alone))

    def _moved(self, spot: Spot, shift: int, source: Source) -> Spot:
        span = Span(spot.span.start + shift, spot.span.end + shift)
        is_in_data_file = spot.finding.path != self._document.path
        return Spot(spot.finding if is_in_data_file else source.place(spot.finding, span), span)


def _layout(document: Document) -> list[_Placed]:
    layout = []
    for item in document.read():
        if isinstance(item, Block | Directive | Formula):
            layout.append(_Placed(*item.excerpt.place(), type(item)))
        elif isinstance(item, Structure):
            layout.append(_Placed(*item.span, Structure))
    return layout


def _checked(layout: list[_Placed]) -> list[_Placed]:
    return [item for item in layout if item.kind is not Structure]


def _seams(text: str, layout: list[_Placed]) -> list[int]:
    """Where a block starts in the margin after a blank line, and all that came before has ended."""
    margins = {blank.end() for blank in _AFTER_BLANK_LINE.finditer(text)}
    seams, reach = [], 0
    for start, end, _ in sorted(layout, key=lambda item: item.start):
        if start in margins and start > reach:
            seams.append(start)
        reach = max(reach, end)
    return seams
