"""The Python-Markdown extension. It serves Zensical and Pelican by itself, and MkDocs under the plugin."""

from collections.abc import Iterable
from typing import Any
from xml.etree import ElementTree

from markdown import Markdown
from markdown.extensions import Extension
from markdown.postprocessors import Postprocessor
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor

from qtymark.documents.options import checked_options
from qtymark.markdown.conversion import Conversion, Site, Step, log_findings
from qtymark.markdown.directives import FindDirectives, PlaceTables, SettleCells, fill_indexes
from qtymark.markdown.prose import Autoformat, CheckProse
from qtymark.markdown.roles import RoleProcessor

__all__ = ["QtymarkExtension", "makeExtension"]

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")


class QtymarkExtension(Extension):
    """Takes any of qtymark's options. After a conversion, `md.qtymark` holds its findings."""

    def __init__(self, **options: Any) -> None:
        self.options = checked_options(options, place="the Markdown extension qtymark")
        # The MkDocs plugin puts itself here, and then reports the findings itself.
        self.site: Site | None = None

    def extendMarkdown(self, md: Markdown) -> None:
        conversion = Conversion(md, self.options, self.site)
        md.preprocessors.register(_Begin(conversion), "qtymark-begin", 100)
        # After snippets and whitespace, before any fences.
        md.preprocessors.register(FindDirectives(conversion), "qtymark", 28)
        # After fences, before raw HTML.
        md.preprocessors.register(_CountFences(conversion), "qtymark-fences", 22)
        # After footnotes have joined the tree, before indented code is highlighted.
        md.treeprocessors.register(PlaceTables(conversion), "qtymark-tables", 35)
        # After code spans, formulas and escapes, before links and images.
        md.inlinePatterns.register(RoleProcessor(conversion), "qtymark", 179.5)
        # After attribute lists, which would take the `{a}` from a cell of data.
        md.treeprocessors.register(SettleCells(conversion), "qtymark-cells", 7.5)
        # After attribute lists and abbreviations, before smartsymbols and smarty respell anything.
        md.treeprocessors.register(CheckProse(conversion), "qtymark-prose", 6.5)
        # After smarty and the making of anchors, so that neither sees a difference.
        md.treeprocessors.register(Autoformat(conversion), "qtymark-autoformat", 3)
        md.treeprocessors.register(_Parsed(conversion), "qtymark", -100)
        md.postprocessors.register(_End(conversion), "qtymark", 1)


def makeExtension(**options: Any) -> QtymarkExtension:
    """Python-Markdown's entry point."""
    return QtymarkExtension(**options)


class _Begin(Step, Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        self.conversion.begin("\n".join(lines))
        return lines


class _CountFences(Step, Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        self.conversion.fence_count = len(self.md.htmlStash.rawHtmlBlocks)
        return lines


class _Parsed(Step, Treeprocessor):
    def run(self, root: ElementTree.Element) -> None:
        self.conversion.is_parsed = True
        tokens = getattr(self.md, "toc_tokens", ())
        headings = (element for tag in _HEADINGS for element in root.iter(tag)) if tokens else ()
        values = {"".join(span.itertext()) for h in headings for span in h.iter("span") if span.get("class") == "qty"}
        _restore_spaces(tokens, values)


def _restore_spaces(tokens: Iterable[dict[str, Any]], values: set[str]) -> None:
    """The toc extension makes every space an ordinary one."""
    for token in tokens if values else ():
        for value in sorted(values, key=len, reverse=True):
            token["name"] = token["name"].replace(" ".join(value.split()), value)
        _restore_spaces(token["children"], values)


class _End(Step, Postprocessor):
    def run(self, text: str) -> str:
        conversion, page = self.conversion, self.conversion.page
        # The toc extension runs postprocessors on each heading too, before the tree is done.
        if not conversion.is_parsed or conversion.is_part_of_site:
            return text
        text = fill_indexes(text, page)
        if conversion.site is None:
            findings = vars(self.md)["qtymark"] = page.document.project.new_findings(page.findings(prove=True))
            log_findings(findings)
        return text
