"""Offsets in a text as an editor's positions, and back."""

from lsprotocol import types

from qtymark.base.prose import Span
from qtymark.documents.formats.source import Source

# The codec and the size of the unit in which an editor counts a line's characters.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """pygls also ends a line at a form feed or U+2028, where editors do not, so positions are worked out here."""

    def __init__(self, source: Source, encoding: str) -> None:
        self.source = source
        self.encoding = encoding
        self._codec, self._unit = _UNITS[encoding]

    def range_of(self, span: Span) -> types.Range:
        return types.Range(self._position(span.start), self._position(span.end))

    def offset_of(self, position: types.Position) -> int:
        """A position past the end of its line means that end."""
        if position.line >= len(self.source.line_starts):
            return len(self.source.text)
        start, end = self.source.line_span(position.line + 1)
        before = self._encoded(start, end)[: position.character * self._unit]
        return start + len(before.decode(self._codec, "ignore"))

    def _position(self, offset: int) -> types.Position:
        line = self.source.line_of(offset) - 1
        return types.Position(line, len(self._encoded(self.source.line_starts[line], offset)) // self._unit)

    def _encoded(self, start: int, end: int) -> bytes:
        return self.source.text[start:end].encode(self._codec, "replace")
