"""Docutils' tree to the items of a reading."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, TypeAlias

from docutils import nodes

from qtymark.base.errors import OptionError
from qtymark.base.options import split_pairs
from qtymark.base.prose import Setting, Span
from qtymark.base.words import verbatim
from qtymark.documents.formats.columns import Columns
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import TOO_DEEP, Comment, Item, Problem, Settings, Structure, frozen, unproved
from qtymark.documents.formats.rst import marks
from qtymark.documents.formats.rst.inline import blocks
from qtymark.documents.formats.rst.lines import Lines, as_docutils_reads
from qtymark.documents.formats.rst.machine import parse
from qtymark.documents.formats.source import Source
from qtymark.documents.formats.windows import in_windows

Whole: TypeAlias = Literal["page", "docstring", "fragment"]

_OUR_FIELD = re.compile(r"qtymark(?:[-_]([\w-]+))?")
# Docutils numbers these itself, or takes them from the width of a table's border.
_INCIDENTAL = frozenset(["ids", "names", "dupnames", "backrefs", "colwidth", "source", "line"])


def read_blocks(source: Excerpt, whole: Whole = "fragment") -> Iterator[Item]:
    return _Reader(as_docutils_reads(source), whole).items()


class _Reader:
    def __init__(self, source: Excerpt, whole: Whole) -> None:
        self.source = source
        self.lines = Source(source.text)
        self.is_docstring = whole == "docstring"
        # Until its first text, a field list holds the page's metadata.
        self.at_top = whole == "page"
        self.span = Span(0, 0)
        self.columns = Columns()

    def items(self) -> Iterator[Item]:
        try:
            for line, children in in_windows(len(self.lines.line_starts), self._parse):
                self.span = self.source.place(*self.lines.line_span(line + 1))
                for node in children:
                    yield from self._top_level(node)
        except RecursionError:
            yield Problem(self.span, TOO_DEEP)

    def _parse(self, first: int, end: int) -> list[tuple[int, tuple[int, list[nodes.Node]]]]:
        return [(block[0], block) for block in parse(self.source, Lines.of(self.lines, first, end))]

    def _top_level(self, node: nodes.Node) -> Iterator[Item]:
        if self.at_top and isinstance(node, nodes.field_list):
            yield from _metadata(node)
        else:
            self.at_top = self.at_top and isinstance(node, nodes.Invisible)
            yield from self._walk([node], 0, "body")

    def _walk(self, children: Iterable[nodes.Node], depth: int, setting: Setting) -> Iterator[Item]:
        for node in children:
            if isinstance(node, marks.found):
                yield from node.items
            elif isinstance(node, marks.inline_text):
                yield from self._text(node, setting)
            elif isinstance(node, nodes.Element):
                attributes = [pair for pair in node.attlist() if pair[0] not in _INCIDENTAL]
                yield Structure(self.span, (depth, node.tagname, str(attributes), _fixed_text(node)))
                if isinstance(node, nodes.comment) and (excerpt := vars(node).get("excerpt")):
                    yield Comment(excerpt)
                elif not isinstance(node, nodes.system_message | nodes.field_name):
                    self._follow_table(node)
                    yield from self._walk(node.children, depth + 1, _setting(node, setting))

    def _follow_table(self, node: nodes.Element) -> None:
        if isinstance(node, nodes.table) or _is_list_table(node):
            self.columns = Columns()
        elif isinstance(node, nodes.row) or _is_listed_row(node):
            self.columns.start_row()
        elif isinstance(node, nodes.entry) or (
            isinstance(node, nodes.list_item) and _is_listed_row(node.parent.parent)
        ):
            self.columns.start_cell(spans_others="morecols" in node or "morerows" in node)

    def _text(self, node: marks.inline_text, setting: Setting) -> Iterator[Item]:
        if node.excerpt is None:
            yield Structure(self.span, node.rawsource)
            return
        self.span = node.excerpt.place()
        if _is_glossary_entry(node):
            yield frozen(node.excerpt)
        if self.is_docstring and any(isinstance(outer, nodes.block_quote) for outer in _ancestors(node)):
            # Many docstrings indent their code and never mark it.
            yield unproved(node.excerpt)
        yield from blocks(node.excerpt, self.columns.context(node.excerpt.text, setting))


def _fixed_text(node: nodes.Element) -> str:
    if isinstance(node, nodes.system_message):
        return node[0].astext()
    if isinstance(node, nodes.FixedTextElement | nodes.field_name | nodes.target | nodes.option_group):
        return node.rawsource or node.astext()
    return ""


def _ancestors(node: nodes.Element) -> Iterator[nodes.Element]:
    while node := node.parent:
        yield node


def _is_glossary_entry(text: marks.inline_text) -> bool:
    """Other pages link to an entry by its words."""
    for outer in _ancestors(text):
        if isinstance(outer, nodes.definition | marks.directive):
            return bool(outer.get("name") == "glossary")
    return False


def _is_list_table(node: nodes.Element) -> bool:
    return bool(node.get("name") == "list-table")


def _is_listed_row(node: nodes.Element) -> bool:
    return isinstance(node, nodes.list_item) and _is_list_table(node.parent.parent)


def _setting(node: nodes.Element, outer: Setting) -> Setting:
    if _is_listed_row(node):
        headings = node.parent.children[: node.parent.parent["headings"]]
        return "column-heading" if any(row is node for row in headings) else "cell"
    if isinstance(node, nodes.thead | nodes.tbody):
        return "column-heading" if isinstance(node, nodes.thead) else "cell"
    return "heading" if isinstance(node, nodes.title) else outer


def _metadata(fields: nodes.field_list) -> Iterator[Item]:
    for field in fields.findall(nodes.field):
        name = next(field.findall(marks.inline_text))
        key = _OUR_FIELD.fullmatch(name.rawsource)
        value = " ".join(text.rawsource for text in field[1].findall(marks.inline_text))
        if key and name.excerpt:
            try:
                yield Settings(name.excerpt.place(), {key[1]: value} if key[1] else split_pairs(value))
            except OptionError as error:
                yield Problem(name.excerpt.place(), verbatim(str(error)), is_in_settings=True)
