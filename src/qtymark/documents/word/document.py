"""One Word file under its project: all that is wrong in it, and its copy for review."""

import contextlib
import io
import os
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from docx.parts.document import DocumentPart

from qtymark.base.errors import QtymarkError
from qtymark.base.files import replace_file
from qtymark.base.findings import Edit, Finding, apply_edits, tagged_message
from qtymark.base.prose import OPAQUE, Prose, Span
from qtymark.documents.project import Project
from qtymark.documents.prose.check import check_prose
from qtymark.documents.word.languages import Languages
from qtymark.documents.word.package import open_package
from qtymark.documents.word.paragraphs import Paragraph, read_paragraphs
from qtymark.documents.word.review import MarkedParagraph, Review
from qtymark.units.profile import Profile


class _Mark(NamedTuple):
    """What a review puts at a finding. `edits` are empty unless its fix is safe."""

    line: int
    span: Span
    comment: str
    edits: tuple[Edit, ...]


class WordDocument:
    """A finding's line is the number of its paragraph in the whole file, and its column counts in that paragraph."""

    def __init__(self, path: str, project: Project) -> None:
        self.path = path
        self._main = open_package(path)
        self._paragraphs = read_paragraphs(self._main)
        pieces = [piece for paragraph in self._paragraphs for piece in paragraph.pieces]
        languages = Languages(pieces, project, path)
        ignored = project.ignored_in(path)
        self._marks: dict[Finding, _Mark] = {}
        for line, paragraph in enumerate(self._paragraphs, 1):
            profile, *others = languages.profiles(paragraph.pieces)
            for span, finding in _agreed(paragraph.prose(), profile, others):
                if ignored.isdisjoint((finding.rule, "all")):
                    self._add(line, span, finding, profile.language)

    def findings(self) -> list[Finding]:
        """In order. Each message starts with the heading and the paragraph."""
        return list(self._marks)

    def line(self, number: int) -> str:
        """The text of a paragraph."""
        return self._paragraphs[number - 1].text.replace(OPAQUE, " ")

    def write_review(self, path: str, findings: Iterable[Finding]) -> int:
        """Save a copy with a comment at each of some findings, and each safe fix as a tracked change. Gives the
        number of fixes. The document is used up by this."""
        if os.path.exists(path) and os.path.samefile(path, self.path):
            raise QtymarkError(f"{path}: this is the file under review; give the copy another name")
        review = Review(self._main)
        expected = [paragraph.text for paragraph in self._paragraphs]
        count = 0
        marks = sorted(self._marks[finding] for finding in findings)
        for line, together in groupby(marks, lambda mark: mark.line):
            fixes = _mark_paragraph(review, self._paragraphs[line - 1], list(together))
            expected[line - 1] = apply_edits(expected[line - 1], [edit for fix in fixes for edit in fix.edits])
            count += len(fixes)
        if [paragraph.text for paragraph in read_paragraphs(self._main)] != expected:
            raise QtymarkError(f"{path}: not written, as the marks would change other text; please report this")
        _save(self._main, path)
        return count

    def _add(self, line: int, span: Span, finding: Finding, language: str) -> None:
        paragraph = self._paragraphs[line - 1]
        edits = _trackable_edits(paragraph, span, finding) if finding.safe else ()
        placed = finding._replace(
            path=self.path,
            line=line,
            column=span.start + 1,
            end_line=line,
            end_column=span.end + 1,
            text=finding.text.replace(OPAQUE, " "),
            message=f"{paragraph.place.say(language)}: {finding.message}",
            safe=bool(edits),
        )
        comment = tagged_message(finding if paragraph.stand_in is None else placed)
        self._marks[placed] = _Mark(line, span, comment, edits)


def _agreed(prose: Prose, profile: Profile, others: list[Profile]) -> list[tuple[Span, Finding]]:
    """The findings under one profile that the others have too. A fix is safe only if all give the same."""
    found = sorted(_found(prose, profile), key=lambda pair: pair[0])
    for other in others if found else ():
        theirs = {(span, finding.rule): finding for span, finding in _found(prose, other)}
        found = [
            (span, finding._replace(safe=finding.safe and twin.safe and twin.suggestion == finding.suggestion))
            for span, finding in found
            if (twin := theirs.get((span, finding.rule)))
        ]
    return found


def _found(prose: Prose, profile: Profile) -> Iterator[tuple[Span, Finding]]:
    for sighting in check_prose(prose, profile) if profile.options["prose"] == "warn" else ():
        yield from ((Span(sighting.start, sighting.end), finding) for finding in sighting.findings)


def _trackable_edits(paragraph: Paragraph, span: Span, finding: Finding) -> tuple[Edit, ...]:
    """The fewest edits that make a suggestion, so that the rest keeps its formatting. None if they cannot be made."""
    pieces, suggestion = paragraph.pieces_in(span), finding.suggestion
    if suggestion is None or OPAQUE in finding.text:
        return ()
    if any(piece.is_locked for piece in pieces) or not any(piece.is_plain for piece in pieces):
        return ()
    return tuple(
        Edit(span.start + start, span.start + end, suggestion[new_start:new_end])
        for change, start, end, new_start, new_end in SequenceMatcher(None, finding.text, suggestion).get_opcodes()
        if change != "equal"
    )


def _mark_paragraph(review: Review, paragraph: Paragraph, marks: list[_Mark]) -> list[_Mark]:
    """Gives the marks whose fixes were made. One fix mends a whole quantity, so none may overlap another."""
    fixes: list[_Mark] = []
    for mark in marks:
        if mark.edits and (not fixes or fixes[-1].span.end <= mark.span.start):
            fixes.append(mark)
    edited = [Span(edit.start, edit.end) for fix in fixes for edit in fix.edits]
    marked = MarkedParagraph(review, paragraph.pieces, [*(mark.span for mark in marks), *edited])
    for mark in marks:
        if paragraph.stand_in is None:
            marked.comment(mark.span, mark.comment)
        else:
            review.comment_on_paragraph(paragraph.stand_in, mark.comment)
    for fix in fixes:
        marked.change(fix.span, fix.edits)
    return fixes


def _save(main: DocumentPart, path: str) -> None:
    archive = io.BytesIO()
    main.save(archive)
    try:
        with contextlib.suppress(FileExistsError), open(path, "xb"):
            pass
        replace_file(path, archive.getvalue())
    except OSError as error:
        raise QtymarkError(f"{path}: not written: {error.strerror}") from None
