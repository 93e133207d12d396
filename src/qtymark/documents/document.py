"""One source file under its project: the options that hold in it, and all that is wrong in it."""

import operator
import os
import re
import sys
from bisect import bisect_right
from collections.abc import Iterator
from itertools import takewhile
from typing import Any, NamedTuple

from qtymark.base.errors import OptionError
from qtymark.base.findings import Edit, Finding, apply_edits
from qtymark.base.options import split_pairs
from qtymark.base.prose import Prose, Span
from qtymark.documents.formats.blocks import Block, Syntax
from qtymark.documents.formats.passage import Passage, RoleSpan
from qtymark.documents.formats.source import Source
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.project import Project
from qtymark.documents.prose.candidates import possible_quantities
from qtymark.documents.prose.check import Sighting, check_prose
from qtymark.documents.switches import Switches

_SUFFIXES: dict[str, Syntax] = {
    ".md": "markdown",
    ".markdown": "markdown",
    ".rst": "rst",
    ".rest": "rst",
    ".txt": "text",
}
# The brace, colon or backslash that starts one of our roles, directives or macros.
OWN_MARKUP = re.compile(r"[:{\\.](?:qty|num|unit|spell|SI|si|(?<=\.) +(?:qty|unit)-)")
_WRAP = re.compile(r"[ \t]*[\r\n]+[ \t]*(?:>(?![=0-9])[ \t]*)*")


class Spot(NamedTuple):
    """A finding with its offsets. `edit` makes its suggestion in the source, if that can be done."""

    finding: Finding
    span: Span
    block: Block | None = None
    edit: Edit | None = None
    in_prose: bool = False


def syntax_of(path: str) -> Syntax | None:
    return _SUFFIXES.get(os.path.splitext(path)[1].lower())


def role_content(text: str, role: RoleSpan) -> str:
    return _WRAP.sub(" ", text[role.start : role.end]) if role.end - role.start < 5000 else text[role.start : role.end]


class Document:
    def __init__(self, text: str, syntax: Syntax, project: Project, path: str | None = None) -> None:
        self.source = Source(text, syntax)
        self.project = project
        self.path = path
        self.folder = os.path.dirname(path) if path else project.folder
        self.profile = project.profile_of(path)
        self.switches = Switches(self.source, project.ignored_in(path))
        self.mistakes: list[Spot] = []
        for options, span in self.source.metadata():
            self._configure(options, span)
        for order in self.source.orders():
            try:
                if "=" in order.text:
                    self._configure(split_pairs(order.text), order.span)
                else:
                    self.switches.obey(order)
            except OptionError as error:
                self._configure(error, order.span)

    def _configure(self, options: dict[str, Any] | OptionError, span: Span) -> None:
        try:
            if isinstance(options, OptionError):
                raise options
            self.profile = profile_for(self.profile.given, checked_options(options, "page", "", self.folder))
        except OptionError as error:
            text = self.source.text[span.start : span.end]
            self.mistakes.append(Spot(Finding(None, 1, 1, 1, 1, "syntax", text, str(error), "", None, False), span))

    def placed(self, spot: Spot) -> Spot | None:
        """The spot with its finding in place, or None if a comment or the project silences it."""
        finding = self.source.place(spot.finding, spot.span)
        if self.switches.silences(finding.rule, finding.line):
            return None
        # A finding in a data file has its place already.
        return spot if finding.path else spot._replace(finding=finding._replace(path=self.path))

    def spots(self, *, prose: bool = True, markup: bool = True) -> list[Spot]:
        """Everything that is wrong, in order. Hosts that parse roles themselves turn `markup` off."""
        found = map(self.placed, self.all_spots(prose=prose, markup=markup))
        return sorted(filter(None, found), key=lambda spot: spot.span)

    def all_spots(self, *, prose: bool, markup: bool) -> list[Spot]:
        """Not yet placed, and so not yet silenced."""
        found = list(self.mistakes)
        text = self.source.text
        prose = prose and self.profile.options["prose"] == "warn"
        marks = list(possible_quantities(text, self.profile)) if prose else []
        if markup:
            marks = sorted([*marks, *(match.start() for match in OWN_MARKUP.finditer(text))])
        for block in self.source.blocks(marks):
            if block.kind in ("prose", "roles"):
                passage = self.source.passage(block)
                if markup:
                    found += self._markup_spots(block, passage)
                if prose and block.kind == "prose":
                    for sighting in check_prose(Prose(passage.text), self.profile):
                        found += (self._prose_spot(finding, sighting, block, passage) for finding in sighting.findings)
            elif markup and block.kind == "maths":
                found += self._maths_spots(Span(block.start, block.end))
            elif markup and block.kind == "directive":
                found += self._directive_spots(block)
        return found

    def findings(self, *, prose: bool = True, markup: bool = True) -> list[Finding]:
        return [spot.finding for spot in self.spots(prose=prose, markup=markup)]

    def _markup_spots(self, block: Block, passage: Passage) -> Iterator[Spot]:
        text = self.source.text
        for role in passage.roles:
            from qtymark.documents.roles import ROLES, role_findings

            content = role_content(text, role)
            for finding in role_findings(content, ROLES[role.name], self.profile, self.folder):
                fixable = finding.suggestion is not None and content == text[role.start : role.end]
                edit = Edit(role.start, role.end, finding.suggestion or "") if fixable else None
                yield Spot(finding, Span(role.start, role.end), block, edit)
        for span in passage.maths:
            yield from self._maths_spots(span)

    def _maths_spots(self, span: Span) -> Iterator[Spot]:
        tex = self.source.text[span.start : span.end]
        if OWN_MARKUP.search(tex):
            from qtymark.documents.macros import find_macros

            for macro in find_macros(tex, self.profile, has_siunitx=self.project.has_siunitx):
                yield from (Spot(f, Span(span.start + macro.start, span.start + macro.end)) for f in macro.findings)

    def _directive_spots(self, block: Block) -> Iterator[Spot]:
        from qtymark.documents.tables.directives import Folders, parse_call, run_directive

        call = parse_call(self.source.text[block.start : block.end])
        if "file" not in call.options or self.project.root:
            first = self.source.line_of(block.start)
            for finding in run_directive(call, self.profile, Folders(self.folder, self.project.root)).findings:
                line = first if finding.path else first + finding.line - 1
                yield Spot(finding, self.span_on_line(line, finding.text))

    def span_on_line(self, line: int, text: str) -> Span:
        """Where some text stands on a line, or else the whole line."""
        whole = self.source.line_span(line)
        start = self.source.text.find(text, *whole) if text else -1
        return whole if start < 0 else Span(start, start + len(text))

    def _prose_spot(self, finding: Finding, sighting: Sighting, block: Block, passage: Passage) -> Spot:
        text = self.source.text
        span = passage.source_span(sighting.start, sighting.end)
        edit = None
        if finding.suggestion is not None:
            seen = _smallest_edit(finding.text, finding.suggestion)
            start, end = passage.source_span(sighting.start + seen.start, sighting.start + seen.end)
            # A stretch that holds markup or a line end cannot be rewritten as plain text.
            if text[start:end] == finding.text[seen.start : seen.end]:
                edit = Edit(start, end, seen.replacement)
        typed = text[span.start : span.end]
        if edit:
            inside = edit._replace(start=edit.start - span.start, end=edit.end - span.start)
            finding = finding._replace(suggestion=apply_edits(typed, [inside]))
        frozen = is_inside(span, passage.frozen)
        return Spot(finding._replace(text=typed), span, block, None if frozen else edit, in_prose=True)


def is_inside(span: Span, spans: list[Span]) -> bool:
    """`spans` are in order and do not overlap."""
    index = bisect_right(spans, Span(span.start, sys.maxsize)) - 1
    return index >= 0 and span.start < spans[index].end


def _smallest_edit(old: str, new: str) -> Edit:
    def shared(one: str, other: str) -> int:
        return sum(takewhile(bool, map(operator.eq, one, other)))

    head = shared(old, new)
    tail = shared(old[head:][::-1], new[head:][::-1])
    return Edit(head, len(old) - tail, new[head : len(new) - tail])
