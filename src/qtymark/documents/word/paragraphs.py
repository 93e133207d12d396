"""Every paragraph of a Word file, with the words that lead a reader to it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.parts.document import DocumentPart

from qtymark.base.prose import OPAQUE, Prose, Setting, Span, masked
from qtymark.base.words import Words
from qtymark.documents.word.markup import FALLBACK, Element, child, is_on, w
from qtymark.documents.word.package import related
from qtymark.documents.word.pieces import DELETED, Piece, PieceReader, is_placeholder
from qtymark.documents.word.styles import Styles

_HEADING_LENGTH = 60
_HEADING = Words('heading "{heading}"')
_UNDER_HEADING = Words('under "{heading}", paragraph {number}')
_PARAGRAPH = Words("paragraph {number}")
_CELL = Words("{place}, table row {row}, cell {cell}")
_TEXT_BOX = Words("{place}, text box")
_FOOTNOTE = Words("{place}, footnote {number}")
_ENDNOTE = Words("{place}, endnote {number}")
_PAGE_HEADER = Words("page header")
_PAGE_FOOTER = Words("page footer")
_NOTES = {
    w("footnoteReference"): (RELATIONSHIP_TYPE.FOOTNOTES, _FOOTNOTE),
    w("endnoteReference"): (RELATIONSHIP_TYPE.ENDNOTES, _ENDNOTE),
}


class Paragraph:
    """Word shows no comment in a header, a footer or a text box, so theirs go to a `stand_in` in the body."""

    def __init__(self, pieces: list[Piece], setting: Setting, place: Words, stand_in: Element | None) -> None:
        self.pieces = pieces
        self.setting = setting
        self.place = place
        self.stand_in = stand_in
        self.text = "".join(piece.text for piece in pieces)
        self._starts = list(accumulate((len(piece.text) for piece in pieces), initial=0))

    def pieces_in(self, span: Span) -> list[Piece]:
        return self.pieces[bisect_right(self._starts, span.start) - 1 : bisect_left(self._starts, span.end)]

    def prose(self) -> Prose:
        italic: list[Span] = []
        for piece, (start, end) in zip(self.pieces, pairwise(self._starts), strict=True):
            if piece.look.is_italic:
                goes_on = italic and italic[-1].end == start
                italic.append(Span(italic.pop().start if goes_on else start, end))
        return Prose(masked(self.text), self.setting, tuple(italic))


class _Within(NamedTuple):
    """What holds some paragraphs. Those of the body itself have no `place` but their number."""

    reader: PieceReader
    place: Words | None = None
    setting: Setting = "body"
    stand_in: Element | None = None


def read_paragraphs(main: DocumentPart) -> list[Paragraph]:
    """The body with its tables and text boxes, then the notes, the headers and the footers."""
    paragraphs = list(_Walk(main).paragraphs())
    pieces = [piece for paragraph in paragraphs for piece in paragraph.pieces]
    typed = sum(len(piece.text) for piece in pieces if piece.look.has_fixed_width)
    # A fixed-width font marks code, unless the document itself is set in one.
    if 0 < typed * 2 < sum(len(piece.text) for piece in pieces):
        return list(map(_without_fixed_width, paragraphs))
    return paragraphs


def _without_fixed_width(paragraph: Paragraph) -> Paragraph:
    pieces = [piece._replace(text=OPAQUE) if piece.look.has_fixed_width else piece for piece in paragraph.pieces]
    return Paragraph(pieces, paragraph.setting, paragraph.place, paragraph.stand_in)


class _Walk:
    def __init__(self, main: DocumentPart) -> None:
        self._main = main
        self._styles = Styles(next(iter(related(main, RELATIONSHIP_TYPE.STYLES)), None))
        self._heading = ""
        self._number = 0
        # The first paragraph may be a table of contents, which loses its comments when it is updated.
        self._first_words: Element | None = None
        # For each kind of note, by its id: the place of its mark.
        self._notes: dict[str, dict[str, Words]] = {tag: {} for tag in _NOTES}

    def paragraphs(self) -> Iterator[Paragraph]:
        body = self._main.element
        yield from self._blocks(body, _Within(PieceReader(body, self._styles)))
        for tag, (kind, _) in _NOTES.items():
            for root in related(self._main, kind):
                reader = PieceReader(root, self._styles)
                for note in root:
                    if place := self._notes[tag].get(note.get(w("id"))):
                        yield from self._blocks(note, _Within(reader, place))
        first = next(_inside(body, w("p")), None) if self._first_words is None else self._first_words
        for kind, place in ((RELATIONSHIP_TYPE.HEADER, _PAGE_HEADER), (RELATIONSHIP_TYPE.FOOTER, _PAGE_FOOTER)):
            for root in related(self._main, kind):
                yield from self._blocks(root, _Within(PieceReader(root, self._styles), place, stand_in=first))

    def _blocks(self, parent: Element, within: _Within) -> Iterator[Paragraph]:
        for element in _inside(parent, w("p"), w("tbl")):
            yield from self._paragraph(element, within) if element.tag == w("p") else self._table(element, within)

    def _table(self, table: Element, within: _Within) -> Iterator[Paragraph]:
        place = within.place or self._next_place()
        rows = [row for row in _inside(table, w("tr")) if child(row, "trPr", "del") is None]
        for row_number, row in enumerate(rows, 1):
            is_head = is_on(child(row, "trPr", "tblHeader")) or (row_number == 1 and len(rows) > 1)
            for number, cell in enumerate(_inside(row, w("tc")), 1):
                in_cell = _CELL.fill(place=place, row=row_number, cell=number)
                setting: Setting = "column-heading" if is_head else "cell"
                yield from self._blocks(cell, within._replace(place=in_cell, setting=setting))

    def _paragraph(self, element: Element, within: _Within) -> Iterator[Paragraph]:
        pieces = within.reader.read(element)
        words = "".join(piece.text for piece in pieces).replace(OPAQUE, " ").split()
        setting = within.setting
        if within.place:
            place = within.place
        elif words and self._styles.is_heading(element):
            heading = " ".join(words)
            self._heading = heading if len(heading) <= _HEADING_LENGTH else heading[:_HEADING_LENGTH] + "…"
            self._number = 0
            place, setting = _HEADING.fill(heading=self._heading), "heading"
        else:
            place = self._next_place(counts=any(piece.text.strip() for piece in pieces))
        if words and within.place is None and self._first_words is None:
            self._first_words = element
        yield Paragraph(pieces, setting, place, within.stand_in)
        stand_in = element if within.stand_in is None else within.stand_in
        for held in _inside(element, w("txbxContent"), *_NOTES):
            if held.tag in _NOTES:
                notes = self._notes[held.tag]
                notes[held.get(w("id"), "")] = _NOTES[held.tag][1].fill(place=place, number=len(notes) + 1)
            else:
                yield from self._blocks(held, _Within(within.reader, _TEXT_BOX.fill(place=place), stand_in=stand_in))

    def _next_place(self, *, counts: bool = True) -> Words:
        """A table counts as one paragraph, and an empty paragraph as none."""
        self._number += counts
        return (_UNDER_HEADING if self._heading else _PARAGRAPH).fill(heading=self._heading, number=self._number)


_PASSED_OVER = {FALLBACK, *DELETED, w("rPr"), w("pPr"), w("t")}


def _inside(parent: Element, *tags: str) -> Iterator[Element]:
    """The outermost elements with some tags, through any content controls and drawings around them."""
    for element in parent:
        if element.tag in tags:
            yield element
        elif element.tag not in _PASSED_OVER and not (element.tag == w("sdt") and is_placeholder(element)):
            yield from _inside(element, *tags)
