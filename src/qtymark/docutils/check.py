"""One pass over a parsed document: gathers findings and units, checks prose, and expands maths."""

import os
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from docutils import nodes

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.base.findings import Finding
from qtymark.base.prose import Prose
from qtymark.documents.document import Document, syntax_of
from qtymark.documents.formats.blocks import Block
from qtymark.documents.formats.inline import read_inline
from qtymark.documents.macros import MENTION, expand_macros, find_macros
from qtymark.documents.places import Hint, Locator, in_order
from qtymark.documents.prose.check import Sighting, check_prose
from qtymark.docutils.elements import FINDINGS, GENERATED, HTML, UNITS
from qtymark.docutils.myst import complete_roles
from qtymark.docutils.prose import NodeProse
from qtymark.docutils.tables import INDEX
from qtymark.syntax.refs import UnitKey

_DOCSTRING = re.compile(r"(.+):docstring of (.+)")
_TRANSLATED = re.compile(r"(.+):\d+:<translated>")
_DIGIT = re.compile("[0-9]")
_PROSE_ELEMENTS = (
    nodes.paragraph,
    nodes.title,
    nodes.subtitle,
    nodes.caption,
    nodes.term,
    nodes.line,
    nodes.rubric,
    nodes.attribution,
)
_NOT_PROSE = (nodes.system_message, nodes.substitution_definition, nodes.docinfo, nodes.literal_block)
_LONGEST_TABLE = 100_000


class Origin(NamedTuple):
    source: str | None
    line: int
    lines: int
    translated: bool = False


class Survey:
    """`catalogue` finds the file that holds the page's translations."""

    def __init__(
        self, document: nodes.document, page: Document, catalogue: Callable[[], str | None] = lambda: None
    ) -> None:
        self.page = page
        self.catalogue = catalogue
        self.own_source = document.get("source")
        options = page.profile.options
        self.checks_prose = options["prose"] == "warn"
        self.reads_prose = self.checks_prose or options["autoformat"]
        self.findings = [spot.finding for spot in map(page.placed, page.mistakes) if spot]
        # Each unit, with the id of the section that uses it first.
        self.units: dict[UnitKey, str] = {}
        self.has_nodes = False
        self.document = document
        self.blocks: list[nodes.Element] = []
        self.indexes: list[nodes.table] = []
        self._locators: dict[str | None, Locator | None] = {}
        self._serials: set[int] = set()
        if page.source.syntax == "markdown":
            complete_roles(document, page)
        self._walk(document, "", prose=self.reads_prose)
        self.findings = [f for f in in_order(self.findings) if not page.project.is_excluded(f.path)]

    def _walk(self, element: nodes.Element, section: str, *, prose: bool) -> None:
        for node in element.children:
            if not isinstance(node, nodes.Element):
                continue
            attributes = node.attributes
            if FINDINGS in attributes:
                self._gather(node)
            if UNITS in attributes:
                self.has_nodes = True
                self._note_units(node, section)
            if HTML in attributes:
                continue
            if attributes.get(GENERATED):
                self._settle(node)
            if INDEX in attributes and isinstance(node, nodes.table):
                self.indexes.append(node)
            if isinstance(node, nodes.math | nodes.math_block):
                self._expand(node)
            elif isinstance(node, nodes.section):
                self._walk(node, next(iter(node["ids"]), section), prose=prose)
            else:
                inner = prose and GENERATED not in attributes and not isinstance(node, _NOT_PROSE)
                # A paragraph that a translation left out is not in the project's language.
                if inner and isinstance(node, _PROSE_ELEMENTS) and attributes.get("translated") is not False:
                    self._read_prose(node)
                elif inner and isinstance(node, nodes.raw) and not isinstance(element, nodes.TextElement):
                    self._read_html(node)
                self._walk(node, section, prose=inner)

    def _settle(self, block: nodes.Element) -> None:
        """A label before a directive lands on its container, but `numref` needs it on the table."""
        self.blocks.append(block)
        table = next(block.findall(nodes.table))
        for name in ("ids", "names"):
            table[name], block[name] = table[name] + block[name], []
        self.document.ids.update(dict.fromkeys(table["ids"], table))

    def _note_units(self, node: nodes.Element, section: str) -> None:
        if not isinstance(node.parent, nodes.substitution_definition):
            for key in node.attributes.pop(UNITS):
                self.units.setdefault(tuple(key), section)

    def _gather(self, node: nodes.Element) -> None:
        serial, source, line, found = node.attributes.pop(FINDINGS)
        if serial not in self._serials:
            self._serials.add(serial)
            lines = _LONGEST_TABLE if GENERATED in node.attributes else _origin(node).lines
            self._report([Finding(*finding) for finding in found], Origin(source, line, lines))

    def _expand(self, node: nodes.Element) -> None:
        tex = node.astext()
        if MENTION.search(tex):
            macros = list(find_macros(tex, self.page.profile, has_siunitx=self.page.project.has_siunitx))
            origin = _origin(node)
            self._report(
                [finding for macro in macros for finding in macro.findings],
                origin._replace(lines=origin.lines + 5),
            )
            node[:] = [nodes.Text(expand_macros(tex, macros))]

    def _read_html(self, node: nodes.Element) -> None:
        html = node.astext()
        if self.page.source.syntax == "markdown" and node.get("format") == "html" and self.checks_prose:
            for sighting in check_prose(
                Prose(read_inline(html, Block(0, len(html), "prose", "markdown")).text), self.page.profile
            ):
                self._report(sighting.findings, _origin(node), in_prose=True)

    def _read_prose(self, node: nodes.Element) -> None:
        if len(node.children) == 1 and isinstance(node[0], nodes.Text) and not _DIGIT.search(node[0]):
            return
        prose = NodeProse(node)
        wanted = []
        for sighting in check_prose(Prose(prose.text), self.page.profile):
            if sighting.findings and self.checks_prose:
                self._report(sighting.findings, _origin(node), in_prose=True)
            if sighting.role and not self._is_left_alone(sighting, prose, node):
                wanted.append(sighting)
        prose.typeset(wanted, self.page.profile)

    def _is_left_alone(self, sighting: Sighting, prose: NodeProse, node: nodes.Element) -> bool:
        locator, hint = self._locate(_origin(node))
        if locator is None:
            return False
        line = locator.line_of(prose.text[sighting.start : sighting.end], hint)
        return locator.page.switches.silences_any(sighting.findings, line)

    def _report(self, findings: Sequence[Finding], origin: Origin, *, in_prose: bool = False) -> None:
        if not findings:
            return
        locator, hint = self._locate(origin)
        if locator is None:
            self.findings += [f._replace(path=origin.source, line=origin.line, end_line=origin.line) for f in findings]
            return
        docstring = _DOCSTRING.fullmatch(origin.source or "")
        remark = f", in the docstring of {docstring[2]}" if docstring else ""
        self.findings += [
            f._replace(message=f.message + remark) for f in locator.place(findings, hint, in_prose=in_prose)
        ]

    def _locate(self, origin: Origin) -> tuple[Locator | None, Hint]:
        source = origin.source or self.own_source
        # Docutils gives a title the line of its underline.
        hint = Hint(origin.line - 1, origin.line + origin.lines)
        if translated := _TRANSLATED.fullmatch(source or ""):
            source = translated[1]
        if (translated or origin.translated) and (catalogue := self._locator(self.catalogue() or "")):
            return catalogue, Hint()
        if docstring := _DOCSTRING.fullmatch(source or ""):
            locator = self._locator(docstring[1])
            return locator, Hint(_definition_line(locator, docstring[2]) if locator else 1)
        return self._locator(source), hint

    def _locator(self, source: str | None) -> Locator | None:
        if source not in self._locators:
            page = self.page if source == self.own_source else self._other_page(source or "")
            self._locators[source] = Locator(page, prose=self.checks_prose) if page else None
        return self._locators[source]

    def _other_page(self, path: str) -> Document | None:
        """An included file, a module or a catalogue. It has its own comments, but this page's options."""
        try:
            text = read_file(path).text
        except QtymarkError:
            return None
        if path.endswith(".po"):
            # Only translations are searched.
            text = re.sub(r'^msgid .*(?:\n".*)*', lambda match: re.sub(".", " ", match[0]), text, flags=re.MULTILINE)
        syntax = "text" if path.endswith((".py", ".pyi", ".po")) else syntax_of(path)
        if syntax is None or path.endswith(".txt"):
            # A fragment is in the markup of the page that includes it.
            syntax = self.page.source.syntax
        page = Document(text, syntax, self.page.project, os.path.abspath(path))
        page.profile = self.page.profile
        return page


def _origin(node: nodes.Element) -> Origin:
    """Where the nearest enclosing block says that it is."""
    block = node
    while isinstance(block, nodes.Inline) and not isinstance(block, nodes.raw) and block.parent:
        block = block.parent
    lines = max(block.rawsource.count("\n"), block.astext().count("\n")) + 1
    translated = block.get("translated") is True
    while block.line is None and block.parent:
        block = block.parent
    return Origin(block.source and str(block.source), block.line or 1, lines, translated)


def _definition_line(locator: Locator, dotted_name: str) -> int:
    """The line at which a module defines an object, as far as its names can be followed."""
    document = locator.page.source
    position = 0
    for name in dotted_name.split("."):
        definition = re.compile(rf"\b(?:def|class) {re.escape(name)}\b").search(document.text, position)
        position = definition.start() if definition else position
    return document.line_of(position)
