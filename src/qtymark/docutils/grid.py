"""Tables to docutils' own table nodes, so that themes and writers treat them like any other table."""

from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import NamedTuple

from docutils import nodes

from qtymark.documents.tables.text_cells import split_footnotes
from qtymark.docutils.elements import GENERATED, LINK, quantity_node
from qtymark.typeset.grid import Cell, Row, Table, alignment
from qtymark.typeset.markup import host_source, restored
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.latex import MATH_SIGNS
from qtymark.typeset.writers.text import write_text

# On a colspec: how its column is aligned, whether its cells are longer than its width, and how narrow it can be.
ALIGN = "qtymark_align"
WRAPS = "qtymark_wraps"
LEAST = "qtymark_least"
# The class of the paragraph over a group of tables.
HEADING = "qty-heading"
NOTE = "qty-note"


class Origin(NamedTuple):
    """Where a directive stands, and its host's parser of inline markup."""

    source: str | None = None
    line: int | None = None
    parse: Callable[[str], list[nodes.Node]] = lambda text: [nodes.Text(text)]


def table_nodes(table: Table, origin: Origin) -> list[nodes.Element]:
    """The table, then its heading and notes. The table is first so that a label before the directive lands on it;
    the heading is moved up when the page is written."""
    node = nodes.table(classes=[nodes.make_id(name) for name in table.classes])
    # The caption is parsed first, since MyST numbers footnotes as it meets them.
    if table.caption:
        node += _filled(nodes.title(), table.caption, origin)
    group = nodes.tgroup(cols=len(table.columns))
    for column in table.columns:
        spec = nodes.colspec()
        spec.attributes.update({"colwidth": column.width, ALIGN: column.align, WRAPS: column.wraps})
        spec.attributes[LEAST] = column.least or column.width
        group += spec
    if table.head:
        group += nodes.thead("", *row_nodes(table, table.head, origin))
    # Writers need at least one row.
    group += nodes.tbody("", *row_nodes(table, table.body or ((Cell(()),) * len(table.columns),), origin))
    node += group
    blocks: list[nodes.Element] = [node]
    if table.heading:
        words = nodes.strong("", "", *_inline(table.heading, origin))
        blocks.append(nodes.paragraph("", "", words, classes=[HEADING], translatable=False))
    blocks += [_filled(nodes.paragraph(classes=[NOTE]), note, origin) for note in table.notes]
    for block in blocks:
        block[GENERATED] = ""
        block.source, block.line = origin.source, origin.line
    return blocks


def row_nodes(table: Table, rows: tuple[Row, ...], origin: Origin) -> list[nodes.row]:
    made = []
    for row in rows:
        made.append(nodes.row())
        for index, cell in enumerate(row):
            if cell:
                align = alignment(table, cell, index)
                entry = nodes.entry(classes=[] if align == "left" else [f"qty-{align}"])
                entry.extend([_filled(nodes.paragraph(), cell.content, origin)] if cell.content else [])
                spans = (("morerows", cell.rows - 1), ("morecols", cell.columns - 1))
                entry.attributes.update({name: more for name, more in spans if more})
                made[-1] += entry
    return made


def _filled(element: nodes.TextElement, runs: Runs, origin: Origin) -> nodes.TextElement:
    """Only the author's words are for translators. In `Pressure/kPa` they never get the unit."""
    if len(runs) == 1 and runs[0].style == "markup" and _has_words(runs[0]):
        return _parsed(element, runs[0], origin)
    element["translatable"] = False
    element.extend(_inline(runs, origin))
    return element


def _has_words(markup: Run) -> bool:
    """False of a footnote's reference, and of a number in bold."""
    is_number = [piece.text for piece in markup.parts[0]] == ["**", "", "**"] and "`" not in markup.text
    return not is_number and bool(split_footnotes(markup.text)[0])


def _inline(runs: Runs, origin: Origin) -> Iterator[nodes.Node]:
    for run in runs:
        if run.style == "markup":
            # Once it has translated an inline, Sphinx moves its words to the end of the parent.
            yield nodes.inline("", "", _parsed(nodes.inline(translatable=_has_words(run)), run, origin))
        elif run.style == "link":
            yield nodes.inline("", write_text(run.parts[0]), **{LINK: run.text})
        elif run.style == "text" and MATH_SIGNS.keys().isdisjoint(run.text):
            yield nodes.Text(run.text)
        else:
            yield quantity_node((run,))


def _parsed(element: nodes.TextElement, markup: Run, origin: Origin) -> nodes.TextElement:
    element.rawsource, element.source, element.line = markup.text, origin.source, origin.line
    element.extend(origin.parse(host_source(markup)))
    if any(piece.style == "settled" for piece in markup.parts[0]):
        for text in list(element.findall(nodes.Text)):
            siblings = text.parent.children
            # Text nodes are equal when their text is, so `index` could find another one.
            at = next(index for index, child in enumerate(siblings) if child is text)
            text.parent[at : at + 1] = _restored(restored(str(text), markup), text.parent)
        for image in element.findall(nodes.image):
            image["alt"] = write_text(restored(image.get("alt", ""), markup))
    return element


def _restored(runs: Runs, parent: nodes.Element) -> list[nodes.Node]:
    if isinstance(parent, nodes.math | nodes.raw | nodes.literal):
        return [nodes.Text(write_text(runs))]
    return [nodes.Text(run.text) if run.style == "text" else quantity_node((run,)) for run in runs]


def generated_tables(root: nodes.Element) -> list[nodes.table]:
    return [table for table in root.findall(nodes.table) if GENERATED in table]


def raise_heading(table: nodes.table) -> None:
    """Put the heading of a group of tables over the first, or over what a theme has wrapped that in."""
    block: nodes.Element = table
    while len(block.parent) == 1 and isinstance(block.parent, nodes.container):
        block = block.parent
    at = block.parent.index(block)
    for heading in block.parent[at + 1 : at + 2]:
        if isinstance(heading, nodes.paragraph) and HEADING in heading["classes"]:
            block.parent.insert(start_of(block), block.parent.pop(at + 1))


def start_of(block: nodes.Node) -> int:
    """The index of the first target that labels the block. Sphinx's LaTeX has a label twice if anything parts them."""
    at = block.parent.index(block)
    while at and isinstance(block.parent[at - 1], nodes.target):
        at -= 1
    return at


def notes_of(table: nodes.table) -> list[nodes.Node]:
    following = table.parent[table.parent.index(table) + 1 :]
    return list(takewhile(lambda node: isinstance(node, nodes.paragraph) and NOTE in node["classes"], following))


def unmerge(part: nodes.Element, *, keep_columns: bool = False) -> None:
    """Give every place in a table's head or body its own cell. `keep_columns` spares cells that are one row high."""
    covered: dict[int, list[int]] = {}
    for top, row in enumerate(part.children):
        assert isinstance(row, nodes.row)
        entries = [entry for entry in row.children if isinstance(entry, nodes.entry)]
        row.clear()
        left = 0
        for entry in [*entries, None]:
            while left in covered.get(top, ()):
                row += nodes.entry()
                left += 1
            if entry is None:
                break
            down, across = entry.attributes.pop("morerows", 0), entry.get("morecols", 0)
            row += entry
            if keep_columns and not down:
                left += across + 1
                continue
            entry.attributes.pop("morecols", None)
            for below in range(down + 1):
                covered.setdefault(top + below, []).extend(range(left, left + across + 1))
            left += 1
