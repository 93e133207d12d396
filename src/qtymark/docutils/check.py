"""One pass over a parsed document: gathers findings and units, checks prose, and expands maths."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from docutils import nodes

from qtymark.base.findings import Finding
from qtymark.base.prose import Setting
from qtymark.documents.document import Document
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Block, Passage
from qtymark.documents.macros import defined_macros, expand_macros, find_macros
from qtymark.documents.places import Sight
from qtymark.documents.prose.check import Sighting, check_prose
from qtymark.documents.prose.formulas import check_formula
from qtymark.documents.roles import render_role
from qtymark.docutils.elements import FINDINGS, GENERATED, HTML, UNITS, WITHOUT_SIUNITX
from qtymark.docutils.myst import complete_roles
from qtymark.docutils.origins import Origin, Origins
from qtymark.docutils.prose import NodeProse
from qtymark.docutils.tables import INDEX
from qtymark.syntax.refs import UnitKey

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
# What a notebook's code has printed, in myst-nb, jupyter-sphinx and nbsphinx.
_CELL_OUTPUTS = frozenset(["cell_output", "nboutput"])
_SETTINGS: dict[type, Setting] = {nodes.thead: "column-heading", nodes.tbody: "cell"}


class DoctreeCheck:
    """`catalogue` finds the file that holds the page's translations."""

    def __init__(
        self, document: nodes.document, page: Document, catalogue: Callable[[], str | None] = lambda: None
    ) -> None:
        self.page = page
        self.document = document
        self.origins = Origins(page, document.get("source"), catalogue)
        self.checks_prose = page.profile.options["prose"] == "warn"
        # Each unit, with the id of the section that uses it first.
        self.units: dict[UnitKey, str] = {}
        self.has_nodes = False
        self.indexes: list[nodes.table] = []
        self._own_macros = set(page.project.own_macros)
        self._serials: set[int] = set()
        if page.syntax != "rst":
            complete_roles(document, page)
        self._walk(document, "", "body" if self.checks_prose or page.profile.options["autoformat"] else None)

    def _walk(self, element: nodes.Element, section: str, setting: Setting | None) -> None:
        """`setting` is None where there is no prose to read."""
        for node in element.children:
            if isinstance(node, nodes.Element):
                self._gather(node, section)
                if isinstance(node, nodes.math | nodes.math_block):
                    self._formula(node, is_prose=setting is not None)
                elif isinstance(node, nodes.section):
                    self._walk(node, next(iter(node["ids"]), section), setting)
                elif HTML not in node.attributes:
                    inner = _SETTINGS.get(type(node), setting) if setting and _is_authored(node) else None
                    if inner:
                        self._read(node, inner)
                    self._walk(node, section, inner)

    def _gather(self, node: nodes.Element, section: str) -> None:
        """Take what a role or a directive has left on its node."""
        attributes = node.attributes
        if FINDINGS in attributes:
            self._report_markup(node)
        if UNITS in attributes:
            self.has_nodes = True
            for key in () if isinstance(node.parent, nodes.substitution_definition) else attributes.pop(UNITS):
                self.units.setdefault(tuple(key), section)
        if INDEX in attributes and isinstance(node, nodes.table):
            self.indexes.append(node)

    def _report_markup(self, node: nodes.Element) -> None:
        serial, source, line, directive, found = node.attributes.pop(FINDINGS)
        if serial in self._serials:
            return
        self._serials.add(serial)
        findings, told = [Finding(*finding) for finding in found], Origin(source, line)
        if directive:
            self.origins.report(findings, Sight("directive", directive), node, told)
            return
        for content, of_role in groupby(findings, lambda finding: finding.text):
            self.origins.report(list(of_role), Sight("role", content), node, told)

    def _formula(self, node: nodes.Element, *, is_prose: bool) -> None:
        tex, profile = node.astext(), self.page.profile
        self._own_macros |= defined_macros(tex)
        find = partial(find_macros, tex, profile, own_macros=self._own_macros, preamble=self.page.project.preamble)
        macros = list(find(has_siunitx=self.page.project.has_siunitx))
        for macro in macros:
            if macro.findings:
                self.origins.report(macro.findings, Sight("formula", tex, macro.start, macro.end), node)
        if is_prose and self.checks_prose and profile.options["maths"] != "off":
            for found in check_formula(tex, profile):
                sight = Sight("formula", tex, found.start, found.end)
                self.origins.report(found.findings, sight, node, is_marked=False)
        if macros:
            node[:] = [nodes.Text(expand_macros(tex, macros))]
        if self.page.project.has_siunitx and not all(macro.plain for macro in macros):
            pairs = zip(macros, find(has_siunitx=False), strict=True)
            node[WITHOUT_SIUNITX] = expand_macros(tex, [left if plain.findings else plain for left, plain in pairs])
            self.has_nodes = True

    def _read(self, node: nodes.Element, setting: Setting) -> None:
        # A paragraph that a translation left out is not in the project's language.
        if isinstance(node, _PROSE_ELEMENTS) and node.attributes.get("translated") is not False:
            is_heading = isinstance(node, nodes.title) and isinstance(node.parent, nodes.section | nodes.document)
            self._read_prose(node, "heading" if is_heading else setting)
        elif isinstance(node, nodes.raw) and not isinstance(node.parent, nodes.TextElement):
            self._read_html(node)

    def _read_html(self, node: nodes.Element) -> None:
        """In Markdown, raw HTML is one more way to write prose."""
        if self.page.syntax != "rst" and node.get("format") == "html" and node.line is not None:
            from qtymark.documents.formats.html import read_fragment

            blocks = (item for item in read_fragment(Excerpt(node.astext())) if isinstance(item, Block))
            for part in (part for block in blocks for part in block.parts() if isinstance(part, Passage)):
                for sighting in check_prose(part.prose, self.page.profile):
                    self._report_prose(sighting, part.prose.text, node)

    def _read_prose(self, node: nodes.Element, setting: Setting) -> None:
        seen = NodeProse(node, setting)
        typeset = []
        for sighting in check_prose(seen.prose, self.page.profile):
            sight = Sight("prose", seen.prose.text, sighting.start, sighting.end)
            if sighting.role and not self.origins.is_silenced(sighting.findings, sight, node):
                typeset.append((sighting, render_role(sighting.role, "qty", self.page.profile)))
            self._report_prose(sighting, seen.prose.text, node)
        seen.typeset(typeset)

    def _report_prose(self, sighting: Sighting, text: str, node: nodes.Element) -> None:
        if sighting.findings and self.checks_prose:
            sight = Sight("prose", text, sighting.start, sighting.end)
            self.origins.report(sighting.findings, sight, node, is_marked=False)


def _is_authored(node: nodes.Element) -> bool:
    return not (
        GENERATED in node.attributes or isinstance(node, _NOT_PROSE) or not _CELL_OUTPUTS.isdisjoint(node["classes"])
    )
