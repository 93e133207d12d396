"""One block as its reader sees it, with the way back to the source."""

from bisect import bisect_right
from typing import NamedTuple

from qtymark.base.prose import OPAQUE, Span


class RoleSpan(NamedTuple):
    """`start` and `end` hold the content, without the name and the backticks."""

    name: str
    start: int
    end: int


class Passage:
    def __init__(self, source: str, start: int, end: int) -> None:
        self.source = source
        self.end = end
        self.text = ""
        self.roles: list[RoleSpan] = []
        self.maths: list[Span] = []
        self.comments: list[Span] = []
        # Text that is also a name, such as a link's label, and so must not change.
        self.frozen: list[Span] = []
        self._position = start
        self._length = 0
        self._pieces: list[str] = []
        # For each piece: where it starts in the text, and where it starts and ends in the source.
        self._text_starts: list[int] = []
        self._source_spans: list[tuple[int, int]] = []

    def replace(self, start: int, end: int, seen: str = OPAQUE) -> None:
        """The reader sees `seen` where the source has this stretch. Calls come in order."""
        self._append(self.source[self._position : start], self._position, start)
        self._append(seen, start, end)
        self._position = end

    def finish(self) -> "Passage":
        self.replace(self.end, self.end, "")
        self.text = "".join(self._pieces)
        return self

    def _append(self, text: str, start: int, end: int) -> None:
        if text:
            self._pieces.append(text)
            self._text_starts.append(self._length)
            self._source_spans.append((start, end))
            self._length += len(text)

    def source_span(self, start: int, end: int) -> Span:
        """Where `text[start:end]` stands in the source. An empty stretch sticks to the text before it."""
        last = self._character(max(end - 1, 0))[1]
        return Span(self._character(start)[0] if start < end or not start else last, last)

    def _character(self, offset: int) -> tuple[int, int]:
        index = bisect_right(self._text_starts, offset) - 1
        start, end = self._source_spans[index]
        inside = start + offset - self._text_starts[index]
        return (inside, inside + 1) if end - start == len(self._pieces[index]) else (start, end)
