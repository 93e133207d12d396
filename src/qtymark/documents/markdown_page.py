"""What the two Markdown hosts do alike for one page."""

import os
import re
from collections.abc import Callable, Iterator

from qtymark.base.files import read_file
from qtymark.base.findings import Edit, Finding, apply_edits
from qtymark.base.prose import Span
from qtymark.documents.autoformat import Autoformat
from qtymark.documents.document import Document, syntax_of
from qtymark.documents.formats.source import Source
from qtymark.documents.macros import MENTION, find_macros
from qtymark.documents.places import Locator, in_order
from qtymark.documents.roles import ROLES, render_role, unwrapped
from qtymark.documents.tables.directives import Folders, parse_call, run_directive
from qtymark.documents.tables.unit_index import Uses, index_table
from qtymark.syntax.refs import UnitKey
from qtymark.typeset.grid import Table
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html import escape
from qtymark.typeset.writers.tables import table_html
from qtymark.units.profile import Profile

_SNIPPET = re.compile("""8<-+ +["']""")


class MarkdownPage:
    def __init__(self, page: Document) -> None:
        self.page = page
        self.autoformat = Autoformat(page)
        self.units: dict[UnitKey, None] = {}
        self.files: set[str] = set(page.profile.edition.files)
        self.snippet_folders: list[str] = []
        self._unplaced: list[Finding] = []

    def with_maths_expanded(self, text: str) -> str:
        """`text` is the page as the host has it by now, with any snippets included."""
        document = Source(text, "markdown")
        edits: list[Edit] = []
        for block in document.blocks_with(MENTION):
            maths = [Span(block.start, block.end)] if block.kind == "maths" else []
            if block.kind == "prose" and block.syntax == "markdown":
                maths = document.passage(block).maths
            for start, end in maths:
                for macro in find_macros(text[start:end], self.page.profile):
                    self._unplaced += macro.findings
                    edits += [Edit(start + macro.start, start + macro.end, macro.plain)] if macro.plain else ()
        return apply_edits(text, edits)

    def role(self, name: str, content: str) -> Runs:
        content = self.autoformat.contents.get(content) or unwrapped(content)
        reading = render_role(content, ROLES[name], self.page.profile, self.page.folder)
        self._unplaced += reading.findings
        self.units.update(dict.fromkeys(ref.key for ref in reading.units))
        self.files.update(reading.files)
        return reading.runs

    def directive(self, source: str, uses: Callable[[str], Uses] | None = None) -> str:
        """The HTML of a fence. `uses` gives the units of a folder; without it an index lists this page's."""
        call = parse_call(source)
        folder = call.index_folder(self.page.folder)

        def index(profile: Profile) -> Table:
            return index_table(dict.fromkeys(self.units, ()) if uses is None else uses(folder), profile)

        folders = Folders(self.page.folder, self.page.project.root)
        outcome = run_directive(call, self.page.profile, folders, index)
        self._unplaced += outcome.findings
        self.units.update(dict.fromkeys(outcome.units))
        self.files.update(outcome.files)
        if outcome.tables is None:
            return f"<pre><code>{escape(source)}</code></pre>\n"
        return "".join(map(table_html, outcome.tables))

    def findings(self) -> list[Finding]:
        found = self.page.findings(markup=False)
        unplaced = self._unplaced
        own = Locator(self.page)
        for snippet, is_whole in self._snippets():
            locator = Locator(snippet)
            theirs = {f for f in unplaced if not own.has_twin(f) and locator.has_twin(f)}
            found += locator.place(f for f in unplaced if f in theirs)
            unplaced = [f for f in unplaced if f not in theirs]
            found += snippet.findings(markup=False) if is_whole else ()
        return [f for f in in_order([*found, *own.place(unplaced)]) if not self.page.project.is_excluded(f.path)]

    def _snippets(self) -> Iterator[tuple[Document, bool]]:
        """The Markdown files that the page includes, and whether it takes all of each."""
        document = self.page.source
        marks = [match.end() for match in _SNIPPET.finditer(document.text)] if self.snippet_folders else []
        for block in document.blocks(marks):
            name, _, part = document.text[block.start : block.end].partition(":")
            paths = (os.path.normpath(os.path.join(folder, name)) for folder in self.snippet_folders)
            path = next(filter(os.path.isfile, paths), None) if block.kind == "snippet" else None
            if path and syntax_of(path) == "markdown":
                snippet = Document(read_file(path).text, "markdown", self.page.project, path)
                snippet.profile = self.page.profile
                yield snippet, not part
