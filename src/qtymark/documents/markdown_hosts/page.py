"""What the Markdown hosts do alike for one page. The host's parser says what is a role, prose or a formula."""

import copy
from collections.abc import Callable, Iterator
from typing import TypeAlias

from qtymark.base.findings import Finding
from qtymark.base.prose import Span
from qtymark.base.words import Words
from qtymark.documents.document import Document
from qtymark.documents.formats.reading import Block, Passage, Role
from qtymark.documents.macros import defined_macros, find_macros
from qtymark.documents.markdown_hosts.fences import Fenced, find_directives
from qtymark.documents.markdown_hosts.paragraph import ROLE, Formula, Paragraph, Splice
from qtymark.documents.markdown_hosts.places import PagePlaces
from qtymark.documents.options import profile_for
from qtymark.documents.places import Sight, signature
from qtymark.documents.prose.check import check_prose
from qtymark.documents.prose.formulas import check_formula
from qtymark.documents.roles import ROLES, Rendering, render_role, unwrapped
from qtymark.documents.tables.directives import Folders, run_directive
from qtymark.documents.tables.unit_index import Uses, index_table
from qtymark.syntax.refs import UnitKey
from qtymark.typeset.grid import Table
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html_tables import Inline, table_tree
from qtymark.typeset.writers.text import write_text
from qtymark.typeset.writers.tree import Children, Element, html_tree
from qtymark.units.profile import Profile

# Gives the units that the pages under a folder use.
UsesIn: TypeAlias = Callable[[str], Uses]

_NOT_TYPESET = Words(
    '"{text}" is printed as typed, since no Markdown is read here; write the value as plain text, or move the role'
)
_NOT_EXPANDED = Words(
    '"{text}" cannot be expanded, since Markdown has read markup in it; load an extension for formulas'
)


class MarkdownPage:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.profile = document.profile
        self.places = PagePlaces(document)
        self.units: dict[UnitKey, None] = {}
        # The other files that the result depends on.
        self.files: set[str] = set(self.profile.edition.files)
        # The indexes that wait for the rest of the page or of the site.
        self.indexes: list[Fenced] = []
        self._own_macros = set(document.project.own_macros)

    def docstring(self, path: str, first: int, last: int | None) -> "MarkdownPage":
        """The part of this page that some lines of a module make."""
        part = copy.copy(self)
        part.document, part.places = self.places.in_docstring(path, first, last)
        project = self.document.project
        # A module has its own locale, whichever translation of the page shows it.
        is_translated = project.profile_of(self.document.path) is not project.profile
        shown = {name: value for name, value in self.profile.given.items() if name != "locale" or not is_translated}
        own = {name: value for name, value in part.document.profile.given.items() if project.options.get(name) != value}
        part.profile = profile_for(project.options, shown, own)
        return part

    def role(self, name: str, content: str) -> Runs:
        content = unwrapped(content)
        rendering = render_role(content, ROLES[name], self.profile, self.document.folder)
        self.places.report(rendering.findings, Sight("role", content), is_marked=True)
        return self._used(rendering)

    def _used(self, rendering: Rendering) -> Runs:
        self.units.update(dict.fromkeys(ref.key for ref in rendering.units))
        self.files.update(rendering.files)
        return rendering.runs

    def plain_text(self, text: str) -> str:
        """A title, in which the host parses no markup, with its roles as text."""
        return ROLE.sub(lambda role: write_text(self.role(role["braced"] or role["coloned"], role["content"])), text)

    def refuse_roles(self, text: str) -> None:
        """Report the roles in some text that will be printed as it is."""
        for role in ROLE.finditer(text):
            self._refuse(_NOT_TYPESET, role[0])

    def _refuse(self, message: Words, text: str) -> None:
        if self.profile.is_on("syntax"):
            said = message.fill(text=text).say(self.profile.language)
            finding = Finding(None, 1, 1, 1, 1, "syntax", text, said, "", None, False)
            self.places.report([finding], Sight("prose", text), is_marked=True)

    def directive(self, fenced: Fenced, *, inline: Inline | None = None, uses: UsesIn | None = None) -> Children:
        """The tables of a fence, or its source if it fails. Without `uses` an index lists this page's units."""

        def index(profile: Profile) -> Table:
            folder = fenced.call.index_folder(self.document.folder)
            return index_table(uses(folder) if uses else dict.fromkeys(self.units, ()), profile)

        call = fenced.call
        sight = Sight("directive", signature(call.name, call.argument, call.options, call.body))
        # A data file is looked for beside the file that names it, which may be a snippet.
        place = self.places.find(sight) if "file" in call.options else None
        included = place.places.document.folder if place else ""
        folders = Folders(self.document.folder, self.document.project.root, included)
        outcome = run_directive(call, self.profile, folders, index)
        self.places.report(outcome.findings, sight, is_marked=True, place=place)
        self.units.update(dict.fromkeys(outcome.units))
        self.files.update(outcome.files)
        if outcome.tables is None:
            return [Element("pre", {}, [Element("code", {}, [fenced.source])]), "\n"]
        return [child for table in outcome.tables for child in (*table_tree(table, inline), "\n")]

    def check(self, paragraph: Paragraph) -> list[Splice]:
        """Check prose and formulas. The splices expand the formulas' macros."""
        for role in paragraph.stray_roles:
            self._refuse(_NOT_TYPESET, role)
        splices = [splice for formula in paragraph.formulas for splice in self._formula(paragraph, formula)]
        if paragraph.is_prose and self.profile.options["prose"] == "warn":
            for sighting in check_prose(paragraph.prose, self.profile):
                sight = Sight("prose", paragraph.prose.text, sighting.start, sighting.end)
                self.places.report(sighting.findings, sight, is_marked=False)
        return splices

    def _formula(self, paragraph: Paragraph, formula: Formula) -> Iterator[Splice]:
        tex, offset = paragraph.tex(formula.span), formula.span.start
        self._own_macros |= defined_macros(tex)
        preamble = self.document.project.preamble
        for macro in find_macros(tex, self.profile, own_macros=self._own_macros, preamble=preamble):
            if not formula.is_preview:
                self.places.report(macro.findings, Sight("formula", tex, macro.start, macro.end), is_marked=True)
            if macro.plain:
                splices = paragraph.splices(Span(offset + macro.start, offset + macro.end), [macro.plain])
                if not splices:
                    self._refuse(_NOT_EXPANDED, tex[macro.start : macro.end])
                yield from splices
        options = self.profile.options
        if paragraph.is_prose and not formula.is_preview and options["prose"] == "warn" and options["maths"] != "off":
            for sighting in check_formula(tex, self.profile):
                sight = Sight("formula", tex, sighting.start, sighting.end)
                self.places.report(sighting.findings, sight, is_marked=False)

    def autoformat(self, paragraph: Paragraph) -> list[Splice]:
        """The splices that typeset unmarked quantities, where that loses no markup."""
        splices: list[Splice] = []
        for sighting in check_prose(paragraph.prose, self.profile) if paragraph.is_prose else ():
            sight = Sight("prose", paragraph.prose.text, sighting.start, sighting.end)
            # A mended heading would differ from its copy in the table of contents.
            is_faulty_heading = paragraph.setting == "heading" and sighting.findings
            if not sighting.role or self.places.is_silenced(sighting.findings, sight) or is_faulty_heading:
                continue
            rendering = render_role(sighting.role, "qty", self.profile)
            span = paragraph.span_of(sighting.start, sighting.end)
            children = paragraph.with_abbreviations(span, html_tree(rendering.runs))
            made = paragraph.splices(span, children) if children else []
            if made and not any(splice.stretch.is_raw for splice in made):
                self._used(rendering)
                splices += made
        return splices

    def units_in_source(self) -> list[UnitKey]:
        """The units of a page that the host is not going to convert."""
        for item in self.document.read():
            for part in item.parts() if isinstance(item, Block) else ():
                if isinstance(part, Role):
                    self.role(part.name, part.excerpt.text)
                elif isinstance(part, Passage) and self.profile.options["autoformat"]:
                    for sighting in check_prose(part.prose, self.profile):
                        if sighting.role:
                            self.role("qty", sighting.role)
        for _, fenced in find_directives(self.document.source.text):
            self.directive(fenced)
        return list(self.units)

    def findings(self, *, prove: bool = False) -> list[Finding]:
        """In order. Without `prove`, no fix is called safe."""
        return self.places.findings(prove=prove)
