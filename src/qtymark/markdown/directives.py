"""Directives: out of the text before the host reads its fences, and into its tree as tables."""

import re
from collections.abc import Callable
from xml.etree import ElementTree

from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import HTML_PLACEHOLDER_RE, AtomicString, code_escape

from qtymark.base.findings import Edit, apply_edits
from qtymark.documents.markdown_hosts.fences import Fenced, find_directives
from qtymark.documents.markdown_hosts.page import MarkdownPage, UsesIn
from qtymark.markdown.conversion import Step
from qtymark.markdown.elements import Content, adopted, content_of, set_content
from qtymark.typeset.markup import STAND_IN_MARK, host_source, restored
from qtymark.typeset.runs import Run
from qtymark.typeset.writers.html import serialise
from qtymark.typeset.writers.text import write_text
from qtymark.typeset.writers.tree import Children, Element, html_tree

# An index waits in this form until every role of the page, or of the site, has been read.
_PENDING = '<div data-qtymark-index="{}"></div>'
_PENDING_INDEX = re.compile(_PENDING.format("([0-9]+)"))
_CELL = "qtymark-cell"


def fill_indexes(html: str, page: MarkdownPage, uses: UsesIn | None = None) -> str:
    """Put each index of the page in its place. `uses` gives the units of a folder; without it, the page's count."""
    if not page.indexes:
        return html
    return _PENDING_INDEX.sub(lambda match: serialise(page.directive(page.indexes[int(match[1])], uses=uses)), html)


class FindDirectives(Step, Preprocessor):
    """Python-Markdown's own fences take no argument, and do not all nest."""

    def run(self, lines: list[str]) -> list[str]:
        text = "\n".join(lines)
        edits = []
        for (start, end), fenced in find_directives(text):
            placeholder = self.md.htmlStash.store("")
            self.conversion.directives[placeholder] = fenced
            line = text.rfind("\n", 0, start) + 1
            lead = text[line:start]
            margin = re.sub(r"[^>\s]", " ", lead)
            # A paragraph of its own. Its neighbours must be really blank, or it stays wrapped in <p>.
            before = f"{lead.rstrip()}\n{margin}" if margin == lead else lead
            goes_on = text[end + 1 : end + 200].partition("\n")[0].strip(" >")
            after = f"\n{margin.rstrip()}" if goes_on else ""
            edits.append(Edit(line, end, f"{before}{placeholder}{after}"))
        return apply_edits(text, edits).split("\n") if edits else lines


class PlaceTables(Step, Treeprocessor):
    def run(self, root: ElementTree.Element) -> None:
        waiting = self.conversion.directives
        if not waiting:
            return
        for code in root.iter("code"):
            # The host has the last word on what is code.
            code.text = code.text and AtomicString(HTML_PLACEHOLDER_RE.sub(self._as_typed, code.text))
        paragraphs = {p: parent for parent in root.iter() for p in parent if p.tag == "p" and not len(p)}
        tables: dict[ElementTree.Element, Content] = {}
        for paragraph in (p for p in root.iter("p") if p in paragraphs):
            fenced = waiting.get(paragraph.text or "")
            if fenced and fenced.call.name != "unit-index":
                tables[paragraph] = self._table(waiting.pop(paragraph.text or ""))
        for parent in {paragraphs[paragraph] for paragraph in tables}:
            set_content(parent, _replaced(parent, lambda old: tables.get(old, [old])))
        # The rest are indexes, or stand where the host parses no markup, as in raw HTML.
        for placeholder, fenced in waiting.items():
            self.md.htmlStash.rawHtmlBlocks[int(HTML_PLACEHOLDER_RE.findall(placeholder)[0])] = self._html(fenced)

    def _as_typed(self, placeholder: re.Match[str]) -> str:
        fenced = self.conversion.directives.pop(placeholder[0], None)
        return code_escape(fenced.source) if fenced else placeholder[0]

    def _html(self, fenced: Fenced) -> str:
        page = self.conversion.page
        if fenced.call.name != "unit-index":
            return serialise(page.directive(fenced))
        page.indexes.append(fenced)
        return _PENDING.format(len(page.indexes) - 1)

    def _table(self, fenced: Fenced) -> Content:
        runs: list[Run] = []

        def cell(run: Run) -> Children:
            runs.append(run)
            return [Element(_CELL, {"run": str(len(runs) - 1)}, [])]

        content = adopted(self.conversion.page.directive(fenced, inline=cell))
        cells = (cell for block in content if not isinstance(block, str) for cell in block.iter(_CELL))
        # The writer may make the parts of a table in another order than they stand in.
        for element in cells:
            run = self.conversion.cells[element] = runs[int(element.attrib.pop("run"))]
            element.text = host_source(run)
        return content


class SettleCells(Step, Treeprocessor):
    """The host has parsed the markup of cells and captions. Our own roles go back into it."""

    def run(self, root: ElementTree.Element) -> None:
        cells = self.conversion.cells
        for cell, run in cells.items():
            for element in list(cell.iter()):
                _settle(element, run)
        for parent in [parent for parent in root.iter() if any(child in cells for child in parent)] if cells else ():
            set_content(parent, _replaced(parent, lambda old: content_of(old) if old in cells else [old]))


def _settle(element: ElementTree.Element, run: Run) -> None:
    content: Content = []
    for item in content_of(element):
        if isinstance(item, str) and STAND_IN_MARK in item:
            for part in restored(item, run):
                if element.tag == "script":
                    # The serialiser escapes nothing in a script, which is where arithmatex may put a formula.
                    part = part._replace(text=part.text.replace("<", "&lt;"))
                content += [type(item)(part.text)] if part.style == "text" else adopted(html_tree((part,)))
        else:
            content.append(item)
    set_content(element, content)
    for name, value in element.items():
        element.set(name, write_text(restored(value, run)))


def _replaced(parent: ElementTree.Element, new: Callable[[ElementTree.Element], Content]) -> Content:
    """The content of an element, with something new for each child."""
    return [item for old in content_of(parent) for item in ([old] if isinstance(old, str) else new(old))]
