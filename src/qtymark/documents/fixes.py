"""Applies suggestions to a source, and skips any that would break its markup."""

import re
import unicodedata

from qtymark.base.findings import Edit, apply_edits
from qtymark.documents.document import Document, Spot
from qtymark.documents.formats.blocks import Block, Syntax
from qtymark.documents.formats.source import Source
from qtymark.documents.project import Project

_MOST_PASSES = 10
_ADORNMENT = re.compile(r"(\s*)(([!-/:-@\[-`{-~])\3+)\s*")
_SPACES = re.compile(" *")
_RST_REFERENCE = re.compile(r"`(?:[^`<]*<)?([^`<>]+?)_?>?`_|:ref:`(?:[^`<]*<)?(?:[^`<>:]*:)?([^`<>]+)>?`")
_MARKDOWN_ANCHOR = re.compile(r"#([\w%-]+)")


def fix_text(
    text: str,
    syntax: Syntax,
    project: Project,
    path: str | None = None,
    *,
    unsafe: bool = False,
    encoding: str = "utf-8",
) -> tuple[str, int]:
    """The fixed text, and how many quantities changed. A fix that `encoding` cannot hold is skipped."""
    count = 0
    for number in range(_MOST_PASSES):
        page = Document(text, syntax, project, path)
        fixer = _Fixer(page.source, encoding)
        for spot in page.spots():
            if spot.finding.safe or unsafe:
                fixer.add(spot)
        if not fixer.edits:
            break
        text = apply_edits(text, fixer.finish())
        count += fixer.count if number == 0 else 0
    return text, count


def _width(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


def _slug(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).lower())


class _Fixer:
    def __init__(self, document: Source, encoding: str) -> None:
        self.document = document
        self.text = document.text
        self.encoding = encoding
        self.edits: list[Edit] = []
        self.count = 0
        self._reached = 0
        self._growth: dict[Block, int] = {}
        self._linked: set[str] | None = None

    def add(self, spot: Spot) -> None:
        edit, block = spot.edit, spot.block
        if edit is None or block is None or spot.span.start < self._reached:
            return
        replacement = self._encodable(edit.replacement)
        if replacement is None or replacement == self.text[edit.start : edit.end]:
            return
        growth = self._growth.get(block, 0) + _width(replacement) - _width(self.text[edit.start : edit.end])
        if self._has_room(block, growth) and not (block.zone == "csv" and "," in replacement):
            self._growth[block] = growth
            self._reached = spot.span.end
            self.edits.append(edit._replace(replacement=replacement))
            self.count += 1

    def _encodable(self, text: str) -> str | None:
        # Code pages have the micro sign, but no Greek mu.
        for candidate in (text, text.replace("μ", "\u00b5")):
            try:
                candidate.encode(self.encoding)
            except UnicodeEncodeError:
                continue
            return candidate
        return None

    def _has_room(self, block: Block, growth: int) -> bool:
        if block.zone == "title":
            return not self._is_linked(block)
        if block.zone in ("grid", "simple"):
            start, end = self._padding(block)
            at_line_end = self.text[end : end + 1] in ("", "\r", "\n")
            has_tabs = "\t" in self.text[slice(*self.document.line_span(self.document.line_of(start)))]
            return at_line_end or (
                (growth <= end - start - (2 if block.zone == "simple" else 1) or growth <= 0) and not has_tabs
            )
        return block.zone != "frozen"

    def _padding(self, block: Block) -> tuple[int, int]:
        start = block.start + len(self.text[block.start : block.end].rstrip(" "))
        spaces = _SPACES.match(self.text, start)
        return start, spaces.end() if spaces else start

    def _is_linked(self, block: Block) -> bool:
        """A title is also a link target. True if this file links to it."""
        if self._linked is None:
            pattern = _RST_REFERENCE if block.syntax == "rst" else _MARKDOWN_ANCHOR
            self._linked = {_slug(match[match.lastindex or 0]) for match in pattern.finditer(self.text)}
        return _slug(self.text[block.start : block.end]) in self._linked

    def finish(self) -> list[Edit]:
        """The edits, with those that keep table borders and title underlines in line."""
        for block, growth in self._growth.items():
            if block.zone in ("grid", "simple"):
                start, end = self._padding(block)
                if self.text[end : end + 1] not in ("", "\r", "\n"):
                    self.edits.append(Edit(start, end, " " * (end - start - growth)))
            elif block.zone == "title" and block.syntax == "rst":
                self._stretch_adornments(block, growth)
        return self.edits

    def _stretch_adornments(self, block: Block, growth: int) -> None:
        line = self.document.line_of(block.start)
        title = _width(self.text[slice(*self.document.line_span(line))].rstrip())
        spans = [self.document.line_span(number) for number in (line + 1, line - 1) if number > 0]
        under, *over = (_ADORNMENT.fullmatch(self.text, *span) for span in spans)
        for adornment in [under, *(o for o in over if o and under and o[2] == under[2])]:
            if adornment:
                old = len(adornment[1] + adornment[2])
                new = title + growth if old == title else max(old, title + growth)
                self.edits.append(Edit(*adornment.span(2), adornment[3] * (new - len(adornment[1]))))
