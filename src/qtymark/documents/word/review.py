"""Marks a Word file as a reviewer would: comments, and changes that can be accepted or rejected."""

import copy
import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from itertools import count, pairwise

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import XmlPart
from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement
from docx.parts.comments import CommentsPart
from docx.parts.document import DocumentPart

from qtymark.base.findings import Edit
from qtymark.base.prose import Span
from qtymark.documents.word.markup import Element, child, w
from qtymark.documents.word.package import related
from qtymark.documents.word.pieces import Piece

AUTHOR = "qtymark"
_INSERTED = (w("ins"), w("moveTo"))
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Review:
    """The marks of one file, which share its comments and its run of ids."""

    def __init__(self, main: DocumentPart) -> None:
        self._main = main
        roots = [part.element for part in main.package.iter_parts() if isinstance(part, XmlPart)]
        used = {element.get(w("id")) for root in roots for element in root.iter("{*}*")}
        self._ids = (number for number in map(str, count(1)) if number not in used)
        self._date = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")

    def signed(self, name: str) -> Element:
        return _element(name, id=next(self._ids), author=AUTHOR, date=self._date)

    def copied(self, element: Element) -> Element:
        """A copy in which each tracked change has an id of its own."""
        twin = copy.deepcopy(element)
        for part in twin.iter("{*}*"):
            if part.get(w("id")) is not None:
                part.set(w("id"), next(self._ids))
        return twin

    def comment_on_runs(self, first: Element, last: Element, text: str) -> None:
        start, end, reference = self._comment(text)
        _outside_controls(first).addprevious(start)
        _outside_controls(last).addnext(end)
        end.addnext(reference)

    def comment_on_paragraph(self, paragraph: Element, text: str) -> None:
        paragraph.extend(self._comment(text))

    def _comment(self, text: str) -> tuple[Element, Element, Element]:
        # python-docx's own add_comment reads all earlier comments each time, which is quadratic.
        comment = self.signed("comment")
        comment.append(_element("p", _element("r", _element("annotationRef")), _element("r", _text("t", text))))
        self._comments().append(comment)
        start, end, reference = (
            _element(name, id=comment.get(w("id")))
            for name in ("commentRangeStart", "commentRangeEnd", "commentReference")
        )
        return start, end, _element("r", reference)

    def _comments(self) -> Element:
        if not related(self._main, RELATIONSHIP_TYPE.COMMENTS):
            package = self._main.package
            comments = CommentsPart.default(package)
            if any(part.partname == comments.partname for part in package.iter_parts()):
                comments.partname = package.next_partname("/word/comments%d.xml")
            self._main.relate_to(comments, RELATIONSHIP_TYPE.COMMENTS)
        return related(self._main, RELATIONSHIP_TYPE.COMMENTS)[0]


class MarkedParagraph:
    """A paragraph whose runs are cut so that each of some spans is made of whole runs."""

    def __init__(self, review: Review, pieces: Sequence[Piece], spans: Iterable[Span]) -> None:
        self._review = review
        spans = list(spans)
        cuts = sorted({offset for span in spans for offset in span})
        marked = {offset for span in spans for offset in range(*span)}
        # By the offset at which each starts.
        self._runs: dict[int, tuple[Element, Piece]] = {}
        end = sum(len(piece.text) for piece in pieces)
        for piece in reversed(pieces):
            start = end - len(piece.text)
            if not marked.isdisjoint(range(start, end)):
                inner = cuts[bisect_left(cuts, start + 1) : bisect_left(cuts, end)]
                self._cut(piece, [start, *inner, end])
            end = start
        self._starts = sorted(self._runs)

    def comment(self, span: Span, text: str) -> None:
        runs = self._between(*span)
        self._review.comment_on_runs(runs[0][0], runs[-1][0], text)

    def change(self, quantity: Span, edits: Sequence[Edit]) -> None:
        """Track some edits of one quantity."""
        for edit in edits:
            old, before = self._between(edit.start, edit.end), self._between(quantity.start, edit.start)
            if edit.replacement:
                nearest = [*old, *reversed(before), *self._between(edit.end, quantity.end)]
                insertion = self._insertion(edit.replacement, next(run for run, piece in nearest if piece.is_plain))
                if neighbours := before + old:
                    self._insert(insertion, neighbours[-1][0], after=True)
                else:
                    self._insert(insertion, nearest[0][0], after=False)
            for run, _ in old:
                self._delete(run)

    def _between(self, start: int, end: int) -> list[tuple[Element, Piece]]:
        starts = self._starts[bisect_left(self._starts, start) : bisect_left(self._starts, end)]
        return [self._runs[offset] for offset in starts]

    def _cut(self, piece: Piece, offsets: list[int]) -> None:
        element, start = piece.element, offsets[0]
        if element.getparent().tag != w("r"):
            self._runs[start] = element, piece
            return
        self._move_to_next_run(list(element.itersiblings()))
        typed = element.text
        for left, right in reversed(list(pairwise(offsets[1:]))):
            element.addnext(tail := _text("t", typed[left - start : right - start]))
            self._move_to_next_run([tail])
            self._runs[left] = tail.getparent(), piece
        if len(offsets) > 2:
            element.text = typed[: offsets[1] - start]
            element.set(qn("xml:space"), "preserve")
        if any(earlier.tag != w("rPr") for earlier in element.itersiblings(preceding=True)):
            self._move_to_next_run([element])
        self._runs[start] = element.getparent(), piece

    def _move_to_next_run(self, elements: list[Element]) -> None:
        if elements:
            run = elements[0].getparent()
            run.addnext(self._run_like(run, *elements))

    def _run_like(self, model: Element, *content: Element) -> Element:
        properties = child(model, "rPr")
        return _element("r", *([] if properties is None else [self._review.copied(properties)]), *content)

    def _insertion(self, text: str, model: Element) -> Element:
        run = self._run_like(model, _text("t", text))
        if (history := child(run, "rPr", "rPrChange")) is not None:
            history.getparent().remove(history)
        insertion = self._review.signed("ins")
        insertion.append(run)
        return insertion

    def _insert(self, insertion: Element, run: Element, *, after: bool) -> None:
        """Insertions do not nest, so one by another author is cut in two around ours."""
        run.addnext(insertion) if after else run.addprevious(insertion)
        while (outer := insertion.getparent()).tag in _INSERTED:
            rest = self._review.copied(outer.makeelement(outer.tag, outer.attrib))
            rest.extend(list(insertion.itersiblings()))
            outer.addnext(insertion)
            if len(rest):
                insertion.addnext(rest)
            if not len(outer):
                outer.getparent().remove(outer)

    def _delete(self, run: Element) -> None:
        run.addprevious(deletion := self._review.signed("del"))
        deletion.append(run)
        if (text := child(run, "t")) is not None:
            run.replace(text, _text("delText", text.text))


def _outside_controls(run: Element) -> Element:
    """A content control for plain text cannot hold a comment."""
    outermost = run
    for ancestor in run.iterancestors(w("sdt"), w("p")):
        if ancestor.tag == w("p"):
            break
        outermost = ancestor
    return outermost


def _element(name: str, *children: Element, **attributes: str) -> Element:
    element: Element = OxmlElement(f"w:{name}", {w(key): text for key, text in attributes.items()})
    element.extend(children)
    return element


def _text(name: str, text: str) -> Element:
    element = _element(name)
    element.text = _NOT_XML.sub("…", text)
    element.set(qn("xml:space"), "preserve")
    return element
