"""The Python-Markdown extension. It serves Zensical and Pelican by itself, and MkDocs under the plugin."""

import logging
import os
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any
from xml.etree import ElementTree

from markdown import Markdown
from markdown.extensions import Extension
from markdown.inlinepatterns import InlineProcessor
from markdown.postprocessors import Postprocessor
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import ETX, AtomicString, code_escape

from qtymark.base.files import read_file
from qtymark.base.findings import Edit, Finding, apply_edits
from qtymark.documents.document import Document
from qtymark.documents.formats.inline import MARKDOWN_ROLE, role_at
from qtymark.documents.formats.source import Source
from qtymark.documents.markdown_page import MarkdownPage
from qtymark.documents.options import checked_options
from qtymark.documents.places import as_warnings
from qtymark.documents.project import Project
from qtymark.documents.tables.unit_index import Uses
from qtymark.typeset.writers.tree import Children, html_tree

__all__ = ["QtymarkExtension", "makeExtension"]

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_DIRECTIVE_NAME = re.compile(r"\{(?:unit|qty)-")
# An index waits in this form until every role of the page, or of the site, has been read.
_PENDING_INDEX = re.compile('<div data-qtymark-index="([0-9a-f]*)"></div>')


def fill_indexes(html: str, page: MarkdownPage, uses: Callable[[str], Uses] | None = None) -> str:
    return _PENDING_INDEX.sub(lambda match: page.directive(bytes.fromhex(match[1]).decode(), uses), html)


def log_findings(findings: list[Finding]) -> None:
    # Only a logger under mkdocs.plugins fails `mkdocs build --strict`.
    logger = logging.getLogger("mkdocs.plugins.qtymark" if "mkdocs" in sys.modules else "qtymark")
    for warning in as_warnings(findings):
        logger.warning("%s", warning)


class QtymarkExtension(Extension):
    """After a conversion, `md.qtymark` holds its findings."""

    def __init__(self, **options: Any) -> None:
        self.options = checked_options(options, place="the Markdown extension qtymark")
        # The MkDocs plugin sets this before each page, and then reports the findings itself.
        self.plugin_page: MarkdownPage | None = None

    def extendMarkdown(self, md: Markdown) -> None:
        conversion = _Conversion(self, md)
        md.preprocessors.register(_Begin(conversion), "qtymark-begin", 100)
        # After snippets and whitespace, before any fences.
        md.preprocessors.register(_Blocks(conversion), "qtymark", 28)
        # After the host has taken out its fences.
        md.preprocessors.register(_Autoformat(conversion), "qtymark-autoformat", 24)
        # Above code spans, which would take the role's backticks.
        md.inlinePatterns.register(_Role(conversion), "qtymark", 195)
        # Before indented code is highlighted, and again once code spans are known.
        md.treeprocessors.register(_Code(conversion), "qtymark-code-blocks", 35)
        md.treeprocessors.register(_Code(conversion), "qtymark-code-spans", 15)
        md.treeprocessors.register(_Parsed(conversion), "qtymark", -100)
        md.postprocessors.register(_End(conversion), "qtymark", 1)


def makeExtension(**options: Any) -> QtymarkExtension:
    return QtymarkExtension(**options)


class _Conversion:
    def __init__(self, extension: QtymarkExtension, md: Markdown) -> None:
        self.extension = extension
        self.md = md
        self.begin("")

    def begin(self, text: str) -> None:
        self.is_parsed = False
        self.page = self.extension.plugin_page or MarkdownPage(self._own_page(text))
        if "snippet" in self.md.preprocessors:
            self.page.snippet_folders = [
                os.path.relpath(path) for path in getattr(self.md.preprocessors["snippet"], "base_path", ())
            ]

    def _own_page(self, text: str) -> Document:
        options = self.extension.options
        if "rendering_context" not in self.md.preprocessors:
            return Document(text, "markdown", Project(".", options, root=os.getcwd()))
        # Zensical runs no plugins, but tells extensions the page and the site through this preprocessor.
        context: Any = self.md.preprocessors["rendering_context"]
        root = context.config["root_dir"]
        project = Project(root, options, language=context.config["theme"].get("language"), root=root)
        path = os.path.relpath(os.path.join(root, context.config["docs_dir"], context.page.path))
        whole = read_file(path).text if os.path.isfile(path) else ""
        # The file has the front matter too. Other text, such as a docstring, stands for itself.
        return Document(whole if text.strip() in whole.replace("\r\n", "\n") else text, "markdown", project, path)


class _Step:
    def __init__(self, conversion: _Conversion) -> None:
        self.conversion = conversion


class _Begin(_Step, Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        self.conversion.begin("\n".join(lines))
        return lines


class _Blocks(_Step, Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        page, stash = self.conversion.page, self.conversion.md.htmlStash
        text = page.with_maths_expanded("\n".join(lines))
        edits = []
        for block in Source(text, "markdown").blocks_with(_DIRECTIVE_NAME):
            if block.kind == "directive" and block.syntax == "markdown":
                source = text[block.start : block.end]
                is_index = "{unit-index}" in source.partition("\n")[0]
                html = (
                    f'<div data-qtymark-index="{source.encode().hex()}"></div>' if is_index else page.directive(source)
                )
                line = text.rfind("\n", 0, block.start) + 1
                lead = text[line : block.start]
                margin = re.sub(r"[^>\s]", " ", lead)
                # A paragraph of its own. Its neighbours must be really blank, or it stays wrapped in <p>.
                before = f"{lead.rstrip()}\n{margin}" if margin == lead else lead
                goes_on = text[block.end + 1 : block.end + 200].partition("\n")[0].strip(" >")
                after = f"\n{margin.rstrip()}" if goes_on else ""
                edits.append(Edit(line, block.end, f"{before}{stash.store(html)}{after}"))
        return apply_edits(text, edits).split("\n")


class _Autoformat(_Step, Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        return self.conversion.page.autoformat.marked("\n".join(lines)).split("\n")


class _Code(_Step, Treeprocessor):
    def run(self, root: ElementTree.Element) -> None:
        autoformat = self.conversion.page.autoformat
        for code in root.iter("code") if autoformat.contents else ():
            if code.text and (typed := autoformat.restored(code.text, code_escape)) != code.text:
                code.text = AtomicString(typed)


class _Role(InlineProcessor):
    def __init__(self, conversion: _Conversion) -> None:
        super().__init__(MARKDOWN_ROLE)
        self.conversion = conversion

    def handleMatch(  # type: ignore[override]
        self, m: re.Match[str], data: str
    ) -> tuple[ElementTree.Element | None, int | None, int | None]:
        # The last placeholder is the role before this one, so all up to it is settled.
        role = role_at(data, data.rfind(ETX, 0, m.start()) + 1, m.end())
        if role is None:
            return None, None, None
        element = ElementTree.Element("span", {"class": "qty-role"})
        _adopt(element, html_tree(self.conversion.page.role(role.name, data[role.start : role.end])))
        alone = len(element) == 1 and not element.text and not element[0].tail
        return element[0] if alone else element, m.start(), role.end + len(m["ticks"])


def _adopt(parent: ElementTree.Element, children: Children) -> None:
    """Atomic strings keep smarty, smartsymbols and arithmatex away."""
    for child in children:
        if not isinstance(child, str):
            _adopt(ElementTree.SubElement(parent, child.tag, child.attributes), child.children)
            continue
        # The serialiser lets anything that looks like an entity through.
        text = child.replace("&", "&amp;")
        if len(parent):
            parent[-1].tail = AtomicString((parent[-1].tail or "") + text)
        else:
            parent.text = AtomicString((parent.text or "") + text)


class _Parsed(_Step, Treeprocessor):
    def run(self, root: ElementTree.Element) -> None:
        self.conversion.is_parsed = True
        tokens = getattr(self.conversion.md, "toc_tokens", ())
        headings = (element for element in root.iter() if element.tag in _HEADINGS) if tokens else ()
        values = {"".join(span.itertext()) for h in headings for span in h.iter("span") if span.get("class") == "qty"}
        _restore_spaces(tokens, values)


def _restore_spaces(tokens: Iterable[dict[str, Any]], values: set[str]) -> None:
    """The toc extension makes every space an ordinary one."""
    for token in tokens if values else ():
        for value in sorted(values, key=len, reverse=True):
            token["name"] = token["name"].replace(" ".join(value.split()), value)
        _restore_spaces(token["children"], values)


class _End(_Step, Postprocessor):
    def run(self, text: str) -> str:
        conversion, page = self.conversion, self.conversion.page
        text = page.autoformat.restored(text)
        # The toc extension runs postprocessors on each heading too, before the tree is done.
        if not conversion.is_parsed or conversion.extension.plugin_page:
            return text
        text = fill_indexes(text, page)
        findings = vars(conversion.md)["qtymark"] = page.findings()
        log_findings(findings)
        return text
