"""Text with the way back to its source."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable

from qtymark.base.findings import Edit
from qtymark.base.prose import Span

_LINE_END = re.compile(r"\r\n?")


class Excerpt:
    """Some text as a parser sees it: a whole file, or pieces of a `parent` excerpt.

    `escape` spells new text as the parent needs it, for example inside a JSON string.
    """

    __slots__ = ("_pieces", "escape", "parent", "text")

    def __init__(self, text: str, parent: "Excerpt | None" = None, pieces: "Pieces | None" = None) -> None:
        self.text = text
        self.parent = parent
        self.escape: Callable[[str], str] = str
        self._pieces = pieces and (pieces.offsets, pieces.starts, pieces.ends)

    @property
    def file(self) -> str:
        """The text of the whole file."""
        return self.parent.file if self.parent else self.text

    def place(self, start: int = 0, end: int | None = None) -> Span:
        """Where `text[start:end]` stands in the file."""
        end = len(self.text) if end is None else end
        return self.parent.place(*self._in_parent(start, end)) if self.parent else Span(start, end)

    def edit(self, edit: Edit) -> Edit | None:
        """An edit of this text as an edit of the file, unless it would join two lines."""
        if "\n" in self.text[edit.start : edit.end]:
            return None
        if self.parent is None:
            return edit
        return self.parent.edit(Edit(*self._in_parent(edit.start, edit.end), self.escape(edit.replacement)))

    def part(self, start: int, end: int) -> "Excerpt":
        pieces = Pieces(self)
        pieces.copy(start, end)
        return pieces.excerpt()

    def rewritten(self, pattern: re.Pattern[str], seen: Callable[[re.Match[str]], str]) -> "Excerpt":
        """This text with each match replaced."""
        pieces, position = Pieces(self), 0
        for match in pattern.finditer(self.text):
            pieces.copy(position, match.start())
            pieces.show(*match.span(), seen(match))
            position = match.end()
        if not position:
            return self
        pieces.copy(position, len(self.text))
        return pieces.excerpt()

    def with_plain_line_ends(self) -> "Excerpt":
        return self.rewritten(_LINE_END, lambda _: "\n")

    def without_mark(self) -> "Excerpt":
        """Without a byte order mark."""
        return self.part(1, len(self.text)) if self.text.startswith("\ufeff") else self

    def located(self, text: str, bounds: Iterable[Span]) -> "Excerpt | None":
        """Text that a parser has taken out of its containers. Each line of it is the end of one of `bounds`."""
        pieces = Pieces(self)
        lines = text.split("\n")
        for number, (line, (first, last)) in enumerate(zip(lines, bounds, strict=False), 1):
            words = line.lstrip(" \t")
            start = self.text.rfind(words, first, last)
            if start < 0:
                return None
            # A parser may have turned a part of a tab into spaces.
            pieces.show(max(start - len(line) + len(words), first), start, line[: len(line) - len(words)])
            pieces.copy(start, start + len(words))
            pieces.show(last, min(last + 1, len(self.text)), "\n" if number < len(lines) else "")
        excerpt = pieces.excerpt()
        return excerpt if excerpt.text == text else None

    def _in_parent(self, start: int, end: int) -> Span:
        """An empty stretch sticks to the text before it."""
        if start == end == 0:
            first = self._character(0).start
            return Span(first, first)
        last = self._character(end - 1).end
        return Span(self._character(start).start if start < end else last, last)

    def _character(self, offset: int) -> Span:
        assert self._pieces
        offsets, starts, ends = self._pieces
        index = bisect_right(offsets, offset) - 1
        length = (offsets[index + 1] if index + 1 < len(offsets) else len(self.text)) - offsets[index]
        if length != ends[index] - starts[index]:
            return Span(starts[index], ends[index])
        inside = starts[index] + offset - offsets[index]
        return Span(inside, inside + 1)


class Pieces:
    """Builds an excerpt from left to right."""

    def __init__(self, parent: Excerpt) -> None:
        self.parent = parent
        self.length = 0
        self._texts: list[str] = []
        # For each piece: where it starts in the new text, and where it starts and ends in the parent's.
        self.offsets, self.starts, self.ends = array("l"), array("l"), array("l")

    def copy(self, start: int, end: int) -> None:
        self.show(start, end, self.parent.text[start:end])

    def show(self, start: int, end: int, seen: str) -> None:
        """The reader sees `seen` where the parent has this stretch."""
        if seen or not self.offsets:
            self._texts.append(seen)
            self.offsets.append(self.length)
            self.starts.append(start)
            self.ends.append(end)
            self.length += len(seen)

    def excerpt(self) -> Excerpt:
        self.show(0, 0, "")
        return Excerpt("".join(self._texts), self.parent, self)
