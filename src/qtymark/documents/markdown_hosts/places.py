"""Places what a Markdown host saw: in the page, in a file that the page includes, or in a module."""

import copy
import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.base.findings import Finding
from qtymark.base.words import Words
from qtymark.documents import formats
from qtymark.documents.checker import Seen
from qtymark.documents.document import Document
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Include
from qtymark.documents.formats.templates import TEMPLATE_INCLUDE
from qtymark.documents.literals import may_be_literal
from qtymark.documents.places import Places, Sight, in_order, likeness

_SNIPPET_NAME = re.compile(r"(?P<file>.*?)(?::(?P<section>[A-Za-z][\w-]*)|:(?P<lines>[-0-9:,]*))?")
_ONE_RANGE = re.compile(r"([0-9]{0,9})(?::([0-9]{0,9}))?")
_GENERATOR = re.compile(r"\{\{|\{%|^:::|-8<-", re.MULTILINE)
_GENERATED = Words("in text that a macro or a plugin makes for this page: {message}")


class Origin:
    """Some lines of a file. `position` says where they stand in the page: the offset of each include on the way."""

    def __init__(self, document: Document, position: tuple[int, ...] = (), first: int = 0, last: int | None = None):
        self.document = document
        self.position = position
        self.first, self.last = first, last
        self.places = Places(document)

    @cached_property
    def unmarked(self) -> Places:
        """Autoformat goes through the quantities a second time, and so keeps its own count."""
        return Places(self.document)


class Place(NamedTuple):
    places: Places
    seen: Seen


class PagePlaces:
    """No file is parsed until something is looked up."""

    def __init__(self, document: Document) -> None:
        self._page = Origin(document)
        self._origins: list[Origin] | None = None
        self._fallback: list[Origin] = []
        self._modules: dict[str, Origin] = {}
        self._taken: set[Seen] = set()
        # Where pymdownx.snippets looks and what it appends to every page, and where a template's `include` looks.
        self.snippet_folders: list[str] = []
        self.appended_snippets: list[str] = []
        self.template_folders: list[str] = []

    def in_docstring(self, path: str, first: int, last: int | None) -> "tuple[Document, PagePlaces]":
        """A module, and the places of one docstring of it. What is reported there counts for this page."""
        if path not in self._modules:
            self._modules[path] = Origin(self._open(path, formats.syntax_of(path) or "text"))
        module = self._modules[path]
        docstring, places = copy.copy(module), copy.copy(self)
        docstring.first, docstring.last = first, last
        # Some of the text may come from elsewhere in the module, such as a field of a data class.
        places._origins, places._fallback = [docstring], [module]
        return module.document, places

    def find(self, sight: Sight, *, unmarked: bool = False, exactly: bool = False) -> Place | None:
        """The place that reads most like the sight, and of several the first that is still free. `exactly` keeps to
        what the command's reading has."""
        for origins in (self._sources(), self._fallback):
            for anywhere in (False,) if exactly else (False, True):
                offers = [offer for origin in origins if (offer := self._offer(origin, sight, anywhere, unmarked))]
                if offers:
                    _, places, bounded = min(offers, key=lambda offer: offer[0])
                    seen = places.find(bounded, anywhere=anywhere)
                    assert seen
                    self._taken.add(seen)
                    return Place(places, seen)
        return None

    def _offer(
        self, origin: Origin, sight: Sight, anywhere: bool, unmarked: bool
    ) -> tuple[tuple[int, bool, tuple[int, ...]], Places, Sight] | None:
        places, bounded = (
            origin.unmarked if unmarked else origin.places,
            sight._replace(line=origin.first, last=origin.last),
        )
        seen = places.find(bounded, anywhere=anywhere, take=False)
        if seen is None:
            return None
        position = (*origin.position, seen.excerpt.place(seen.start, seen.end).start)
        return (-likeness(seen, sight), seen in self._taken, position), places, bounded

    def report(self, findings: Sequence[Finding], sight: Sight, *, is_marked: bool, place: Place | None = None) -> None:
        """Text that no file holds is generated. There only what its author marked is reported.

        So it is with a string that becomes a docstring as its module runs: no baseline could accept its findings.
        """
        in_docstring = bool(self._fallback)
        place = place or (self.find(sight, exactly=in_docstring and not is_marked) if findings else None)
        if place:
            place.places.report(findings, place.seen, sight.kind)
        elif findings and is_marked:
            page = self._page.document
            generator = _GENERATOR.search(page.source.text)
            seen = Seen(Excerpt(page.source.text), *(generator.span() if generator else (0, 0)))
            for finding in findings:
                message = _GENERATED.fill(message=finding.message).say(page.profile.language)
                self._page.places.report([finding._replace(message=message, suggestion=None)], seen, "role")

    def is_silenced(self, findings: Sequence[Finding], sight: Sight) -> bool:
        """True of a literal, and where the author has asked for an unmarked quantity to be left alone."""
        documents = (origin.document for origin in self._sources())
        if not may_be_literal(sight.typed) and not any(document.switches.are_in_use for document in documents):
            return False
        place = self.find(sight, unmarked=True)
        return place is not None and place.places.is_silenced(findings, place.seen)

    def findings(self, *, prove: bool) -> list[Finding]:
        origins = [*(self._origins or [self._page]), *self._modules.values()]
        return in_order(finding for origin in origins for finding in origin.places.findings(prove=prove))

    def _sources(self) -> list[Origin]:
        if self._origins is None:
            end = len(self._page.document.source.text)
            appended = [(end + index, name, self.snippet_folders) for index, name in enumerate(self.appended_snippets)]
            self._origins = [self._page, *self._included(self._page, appended, set())]
        return self._origins

    def _included(self, origin: Origin, more: list[tuple[int, str, list[str]]], above: set[str]) -> Iterator[Origin]:
        document = origin.document
        text = document.source.text
        items = document.read() if self.snippet_folders and "8<" in text else ()
        named = [(item.span.start, item.name, self.snippet_folders) for item in items if isinstance(item, Include)]
        folders = [document.folder, *self.template_folders] if self.template_folders else []
        named += ((match.start(), match[1], folders) for match in TEMPLATE_INCLUDE.finditer(text))
        for offset, name, folders in [*named, *more]:
            target = _SNIPPET_NAME.fullmatch(name.strip())
            assert target
            paths = (os.path.normpath(os.path.join(folder, target["file"])) for folder in folders)
            path = next(filter(os.path.isfile, paths), None)
            is_taken = origin.first <= document.source.line_of(offset) <= (origin.last or len(text) + 1)
            if path and is_taken and path not in above:
                snippet = self._open(path, "markdown")
                inner = Origin(snippet, (*origin.position, offset), *_lines_taken(snippet, target))
                yield inner
                yield from self._included(inner, [], above | {path})

    def _open(self, path: str, syntax: formats.Syntax) -> Document:
        project = self._page.document.project
        try:
            return Document(read_file(path).text, syntax, project, path)
        except QtymarkError:
            # The host has read it, and reports what is wrong with it.
            return Document("", "text", project, path)


def _lines_taken(snippet: Document, target: re.Match[str]) -> tuple[int, int | None]:
    source = snippet.source
    if section := target["section"]:
        start, end = (re.search(rf"\[\s*{mark}\s*:\s*{section}\s*\]", source.text) for mark in ("start", "end"))
        return source.line_of(start.start()) if start else 0, source.line_of(end.start()) if end else None
    lines = _ONE_RANGE.fullmatch(target["lines"] or "")
    return (int(lines[1] or 0), int(lines[2]) if lines[2] else None) if lines else (0, None)
