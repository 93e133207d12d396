"""One version of an open document, in the editor's terms."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from lsprotocol import types

from qtymark.base.findings import Edit
from qtymark.base.prose import Span
from qtymark.documents.checker import Spot
from qtymark.documents.document import Document
from qtymark.documents.formats.reading import Block, Part

SOURCE = "qtymark"
# The codec and the size of the unit in which an editor counts a line's characters.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Buffer:
    """pygls also ends a line at a form feed or U+2028, where editors do not, so positions are worked out here."""

    def __init__(self, uri: str, document: Document, encoding: str) -> None:
        self.uri = uri
        self.document = document
        self.text = document.source.text
        self.language = document.profile.language
        self._codec, self._unit = _UNITS[encoding]

    @cached_property
    def spots(self) -> list[Spot]:
        """What the baseline does not accept. No fix is proved yet."""
        spots = self.document.spots(prove=False)
        texts = {self.document.path: self.text} if self.document.path else {}
        new = set(self.document.project.new_findings((spot.finding for spot in spots), texts))
        return [spot for spot in spots if spot.finding in new]

    def diagnostic(self, spot: Spot) -> types.Diagnostic:
        finding = spot.finding
        in_data_file = f"{finding.path}:{finding.line}: " if finding.path != self.document.path else ""
        return types.Diagnostic(
            self.range_of(spot.span),
            in_data_file + finding.cited_message,
            types.DiagnosticSeverity.Warning,
            code=finding.rule,
            source=SOURCE,
        )

    def parts_at(self, offset: int) -> Iterator[Part]:
        """The parts of each block around an offset."""
        for item in self.document.read():
            if isinstance(item, Block) and touches(item.excerpt.place(), Span(offset, offset)):
                yield from item.parts()

    def edited(self, text: str) -> Document:
        return Document(text, self.document.syntax, self.document.project, self.document.path)

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        changes = [types.TextEdit(self.range_of(Span(edit.start, edit.end)), edit.replacement) for edit in edits]
        return types.WorkspaceEdit({self.uri: changes})

    def range_of(self, span: Span) -> types.Range:
        return types.Range(self._position(span.start), self._position(span.end))

    def offset_of(self, position: types.Position) -> int:
        """A position past the end of its line means that end."""
        source = self.document.source
        if position.line >= len(source.line_starts):
            return len(self.text)
        start, end = source.line_span(position.line + 1)
        before = self._encoded(start, end)[: position.character * self._unit]
        return start + len(before.decode(self._codec, "ignore"))

    def _position(self, offset: int) -> types.Position:
        source = self.document.source
        line = source.line_of(offset) - 1
        return types.Position(line, len(self._encoded(source.line_starts[line], offset)) // self._unit)

    def _encoded(self, start: int, end: int) -> bytes:
        return self.text[start:end].encode(self._codec, "replace")


def touches(one: Span, other: Span) -> bool:
    return one.start <= other.end and other.start <= one.end
