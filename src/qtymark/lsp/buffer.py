"""One version of an open document, in the editor's terms."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from lsprotocol import types

from qtymark.base.findings import Edit
from qtymark.base.prose import Span
from qtymark.documents.checker import Spot
from qtymark.documents.document import Document
from qtymark.documents.formats.reading import Block, Part
from qtymark.documents.formats.source import Source
from qtymark.lsp.positions import Positions
from qtymark.lsp.preview import Previewer

SOURCE = "qtymark"


class Buffer:
    def __init__(self, uri: str, document: Document, encoding: str) -> None:
        self.uri = uri
        self.document = document
        self.text = document.source.text
        self.language = document.profile.language
        self.positions = Positions(document.source, encoding)
        self._previewer: Previewer | None = None

    @cached_property
    def spots(self) -> list[Spot]:
        """What the baseline does not accept. No fix is proved yet."""
        return self._new(self.document.spots(prove=False), self.text)

    def check(self) -> list[types.Diagnostic]:
        """The diagnostics of the whole document."""
        return [self.diagnostic(spot) for spot in self.spots]

    def prepare_previews(self) -> Previewer:
        """This takes a parse, so it is best done while the author rests."""
        self._previewer = self._previewer or Previewer(self.document)
        return self._previewer

    def preview(self, edited: str) -> list[types.Diagnostic] | None:
        """The diagnostics of a later version, if they can be had quickly."""
        positions = Positions(Source(edited), self.positions.encoding)
        spots = self.prepare_previews().spots(positions.source)
        return None if spots is None else [self.diagnostic(spot, positions) for spot in self._new(spots, edited)]

    def diagnostic(self, spot: Spot, positions: Positions | None = None) -> types.Diagnostic:
        finding = spot.finding
        in_data_file = f"{finding.path}:{finding.line}: " if finding.path != self.document.path else ""
        return types.Diagnostic(
            (positions or self.positions).range_of(spot.span),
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
        changes = [types.TextEdit(self.positions.range_of(Span(start, end)), text) for start, end, text in edits]
        return types.WorkspaceEdit({self.uri: changes})

    def _new(self, spots: list[Spot], text: str) -> list[Spot]:
        texts = {self.document.path: text} if self.document.path else {}
        new = set(self.document.project.new_findings((spot.finding for spot in spots), texts))
        return [spot for spot in spots if spot.finding in new]


def touches(one: Span, other: Span) -> bool:
    return one.start <= other.end and other.start <= one.end
