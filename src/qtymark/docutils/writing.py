"""Fits quantities and generated tables to a writer. Sphinx and plain docutils share what is here."""

from collections.abc import Sequence

from docutils import nodes

from qtymark.docutils.elements import HTML, LATEX, quantity_nodes, use_standard_nodes
from qtymark.docutils.grid import LEAST, WRAPS, generated_tables, notes_of, raise_heading, start_of, unmerge

# These write characters, and have no raised or lowered ones of their own.
PLAIN_FORMATS = ("text", "man", "manpage", "texinfo")
# About as many digits as a line of a page holds, in the size of the text and in smaller ones.
_LINE_WIDTH = 84
_SMALL_LINE_WIDTHS = {r"\footnotesize": 112, r"\scriptsize": 128, r"\tiny": 165}


def adapt_to_writer(document: nodes.document, output: str) -> None:
    """For plain docutils. `output` is "html", "latex", or the name of any other format."""
    for node in quantity_nodes(document):
        if output in ("html", "latex"):
            node.parent.replace(node, nodes.raw("", node[HTML if output == "html" else LATEX], format=output))
        elif output not in PLAIN_FORMATS:
            use_standard_nodes(node)
    for table in generated_tables(document):
        raise_heading(table)
        if output == "html":
            frame(table)
        elif output == "latex":
            # Docutils lets a cell of many lines run over the rows below those that it spans.
            for part in _parts(table):
                unmerge(part, keep_columns=True)
            if fills_the_line(table):
                table["classes"].append("colwidths-given")
                # Docutils adds the space between the columns to this.
                table["width"] = f"{100 - 2 * len(list(table.findall(nodes.colspec)))}%"
            else:
                table["classes"].append("colwidths-auto")
            set_in_small_type(table)
        elif output in PLAIN_FORMATS:
            simplify(table)


def _surround(blocks: Sequence[nodes.Node], before: str, after: str, output: str) -> None:
    parent = blocks[0].parent
    parent.insert(start_of(blocks[0]), nodes.raw("", before, format=output))
    parent.insert(parent.index(blocks[-1]) + 1, nodes.raw("", after, format=output))


def frame(table: nodes.table) -> None:
    """A wide table scrolls in its frame, also by the keyboard."""
    style = "overflow-x:auto;font-variant-numeric:tabular-nums"
    _surround([table], f'<div class="qty-table-frame" style="{style}" tabindex="0">\n', "</div>\n", "html")


def total_width(table: nodes.table) -> int:
    return sum(int(column["colwidth"]) for column in table.findall(nodes.colspec))


def fills_the_line(table: nodes.table) -> bool:
    """True if the words in its cells must wrap."""
    return total_width(table) > _LINE_WIDTH or any(column[WRAPS] for column in table.findall(nodes.colspec))


def set_in_small_type(table: nodes.table) -> None:
    """The notes, and a table that is too wide for the line."""
    if notes := notes_of(table):
        _surround(notes, r"\begingroup\footnotesize\nopagebreak", r"\par\endgroup", "latex")
    if total_width(table) > _LINE_WIDTH:
        least = _least_width(table)
        size = next((size for size, line in _SMALL_LINE_WIDTHS.items() if least <= line), r"\tiny")
        _narrow(table, max(least, _SMALL_LINE_WIDTHS[size]))
        _surround([table], rf"\begingroup\qtymarktablesize{size}", r"\endgroup", "latex")


def _least_width(table: nodes.table) -> int:
    return sum(column[LEAST] for column in table.findall(nodes.colspec))


def overflows_the_line(table: nodes.table) -> bool:
    """True if its values would run into each other even in the smallest type."""
    return _least_width(table) > max(_SMALL_LINE_WIDTHS.values())


def _narrow(table: nodes.table, line: int) -> None:
    """Only words give way, since a number that outgrows its column is painted over by the next."""
    total, least = total_width(table), _least_width(table)
    for column in table.findall(nodes.colspec) if total > line else ():
        column["colwidth"] = column[LEAST] + (int(column["colwidth"]) - column[LEAST]) * (line - least) // (
            total - least
        )


def _parts(table: nodes.table) -> list[nodes.Element]:
    return [*table.findall(nodes.thead), *table.findall(nodes.tbody)]


def simplify(table: nodes.table) -> None:
    """man and texinfo misplace the cells under a merged one."""
    for part in _parts(table):
        unmerge(part)
    # These writers take widths for characters, and would cut a longer value in two.
    for index, column in enumerate(table.findall(nodes.colspec)):
        words = (word for row in table.findall(nodes.row) for word in row[index].astext().split(" "))
        column["colwidth"] = max(int(column["colwidth"]), *map(len, words))
