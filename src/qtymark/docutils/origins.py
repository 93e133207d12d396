"""Finds the file that a node comes from, and reports findings at their place in it."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from docutils import nodes

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.base.findings import Finding
from qtymark.base.words import Words
from qtymark.documents.checker import Seen
from qtymark.documents.document import Document
from qtymark.documents.formats import syntax_of
from qtymark.documents.literals import may_be_literal
from qtymark.documents.places import Places, Sight, in_order

_DOCSTRING = re.compile(r"(?:(.+):)?docstring of (.+)")
_IN_DOCSTRING = Words(", in the docstring of {name}")
_TRANSLATED = re.compile(r"(.+):\d+:<translated>")


class Origin(NamedTuple):
    """A source as docutils names it: a path, `module.py:docstring of name`, or a translation."""

    source: str | None
    line: int


class Origins:
    """The page, and the included files, modules and catalogue that its text comes from.
    `catalogue` finds the file with the page's translations."""

    def __init__(self, page: Document, own_source: str | None, catalogue: Callable[[], str | None]) -> None:
        self.page = page
        self.own_source = own_source
        self.catalogue = catalogue
        self._places: dict[str | None, Places | None] = {own_source: Places(page)}
        self._generated: list[Finding] = []

    def report(
        self,
        findings: Sequence[Finding],
        sight: Sight,
        node: nodes.Element,
        told: Origin | None = None,
        *,
        is_marked: bool = True,
    ) -> None:
        """`told` is where the parser said that it was.

        Unmarked text that becomes a docstring only when its module runs is not reported. The command cannot see it,
        so no baseline could accept it.
        """
        origins = [*filter(None, [told]), *_origins(node)]
        needs_docstring = not is_marked and any(_DOCSTRING.fullmatch(origin.source or "") for origin in origins[:1])
        if found := self._find(sight, node, origins[:1] if needs_docstring else origins, exactly=needs_docstring):
            places, seen = found
            remark = self._remark(origins) if places.document.syntax == "python" else ""
            places.report((f._replace(message=f.message + remark) for f in findings), seen, sight.kind)
        if found or needs_docstring:
            return
        # No source has this text, so the place is that of whatever generated it.
        path, line = self._in_file(next(iter(origins), Origin(None, 1)))
        file = self._places_of(path)
        for finding in findings:
            if file is None or not file.document.switches.silences(finding.rule, line):
                path = file.document.path if file else path
                self._generated.append(finding._replace(path=path, line=line, end_line=line, safe=False))

    def is_silenced(self, findings: Sequence[Finding], sight: Sight, node: nodes.Element) -> bool:
        origins = list(_origins(node))
        candidates = (self._places_of(self._in_file(origin)[0]) for origin in origins)
        has_switches = any(places and places.document.switches.are_in_use for places in candidates)
        if not has_switches and not may_be_literal(sight.typed):
            return False
        found = self._find(sight, node, origins, take=False)
        return found is not None and found[0].is_silenced(findings, found[1])

    def findings(self, *, prove: bool) -> list[Finding]:
        placed = [f for places in self._places.values() if places for f in places.findings(prove=prove)]
        return in_order(placed + [f for f in self._generated if not self.page.project.is_excluded(f.path)])

    def _remark(self, origins: list[Origin]) -> str:
        docstrings = filter(None, (_DOCSTRING.fullmatch(origin.source or "") for origin in origins))
        remarks = (_IN_DOCSTRING.fill(name=docstring[2]).say(self.page.profile.language) for docstring in docstrings)
        return next(remarks, "")

    def _find(
        self, sight: Sight, node: nodes.Element, origins: list[Origin], *, take: bool = True, exactly: bool = False
    ) -> tuple[Places, Seen] | None:
        """`exactly` keeps to what the reading of those very files has."""
        files = [self._in_file(origin) for origin in origins] + ([] if exactly else [(self.own_source, 1)])
        is_translated = any(_TRANSLATED.fullmatch(origin.source or "") for origin in origins[:1])
        if (is_translated or _block(node).get("translated") is True) and (catalogue := self.catalogue()):
            files.insert(0, (catalogue, 1))
        for anywhere in (False,) if exactly else (False, True):
            for path, line in files:
                places = self._places_of(path)
                # Docutils gives a title the line of its underline. A notebook's lines are not those of its JSON.
                near = 0 if places is None or places.document.syntax == "notebook" else line - 1
                if places and (seen := places.find(sight._replace(line=near), anywhere=anywhere, take=take)):
                    return places, seen
        return None

    def _in_file(self, origin: Origin) -> tuple[str | None, int]:
        source = origin.source or self.own_source
        if translated := _TRANSLATED.fullmatch(source or ""):
            source = translated[1]
        if docstring := _DOCSTRING.fullmatch(source or ""):
            source = docstring[1] or _module_file(docstring[2]) or source
            module = self._places_of(source)
            return source, _definition_line(module.document, docstring[2]) if module else origin.line
        return source, origin.line

    def _places_of(self, path: str | None) -> Places | None:
        if path not in self._places:
            self._places[path] = self._open(path) if path else None
        return self._places[path]

    def _open(self, path: str) -> Places | None:
        """Such a file has its own comments, but the page's options."""
        syntax = syntax_of(path)
        if syntax is None or syntax == "text":
            # A fragment is in the markup of the page that includes it.
            syntax = self.page.syntax
        try:
            document = Document(read_file(path).text, syntax, self.page.project, os.path.abspath(path))
        except QtymarkError:
            return None
        document.profile = self.page.profile
        return Places(document)


def _block(node: nodes.Element) -> nodes.Element:
    while isinstance(node, nodes.Inline) and not isinstance(node, nodes.raw) and node.parent:
        node = node.parent
    return node


def _origins(node: nodes.Element) -> Iterator[Origin]:
    """Where a node may come from, the likeliest first.

    Sphinx builds the fields of a description anew, with no source. The text inside them, or the rest of the
    description, still knows it.
    """
    block = _block(node)
    outer = [block]
    while outer[-1].parent:
        outer.append(outer[-1].parent)
    known = [element for element in outer if element.line is not None]
    own = known[:1] if block.rawsource and known[:1] == [block] else []
    description = next((element for element in outer if element.tagname == "desc"), None)
    around = chain(block.findall(), description.findall()) if description and not own else ()
    docstrings = (element for element in around if _DOCSTRING.fullmatch(str(element.source)))
    for element in (*own, *islice(docstrings, 1), *known[:1]):
        yield Origin(element.source and str(element.source), element.line or 1)


def _module_file(dotted_name: str) -> str | None:
    """For some attributes Sphinx names no file, but autodoc has imported their module."""
    while dotted_name and dotted_name not in sys.modules:
        dotted_name = dotted_name.rpartition(".")[0]
    return getattr(sys.modules.get(dotted_name), "__file__", None)


def _definition_line(module: Document, dotted_name: str) -> int:
    """The line at which a module defines an object, as far as its names can be followed."""
    position = 0
    for name in dotted_name.split("."):
        definition = re.compile(rf"\b(?:def|class) {re.escape(name)}\b").search(module.source.text, position)
        position = definition.start() if definition else position
    return module.source.line_of(position)
