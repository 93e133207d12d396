"""Tables to HTML, for hosts with no table nodes of their own."""

from collections.abc import Callable
from itertools import groupby
from typing import TypeAlias

from qtymark.typeset.grid import Cell, Row, Table, alignment
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.html import serialise
from qtymark.typeset.writers.tree import Children, Element, html_tree

# Parses a run of the style "markup" as the host does.
Inline: TypeAlias = Callable[[Run], Children]


def table_html(table: Table) -> str:
    return serialise(table_tree(table)) + "\n"


def table_tree(table: Table, inline: Inline | None = None) -> Children:
    """The heading, the framed table and the notes. Without `inline`, markup is printed as it was typed."""

    def content(runs: Runs) -> Children:
        children: Children = []
        for is_markup, stretch in groupby(runs, lambda run: run.style == "markup"):
            if inline and is_markup:
                children += [child for run in stretch for child in inline(run)]
            else:
                children += html_tree(tuple(stretch))
        return children

    def cell_element(cell: Cell, index: int, *, is_heading: bool) -> Element:
        attributes = {name: str(n) for name, n in (("rowspan", cell.rows), ("colspan", cell.columns)) if n > 1}
        is_heading = is_heading and bool(cell.content)
        if is_heading:
            attributes["scope"] = "colgroup" if cell.columns > 1 else "col"
        if (align := alignment(table, cell, index)) != "left":
            attributes["style"] = f"text-align:{align}"
        return Element("th" if is_heading else "td", attributes, content(cell.content))

    def part(tag: str, rows: tuple[Row, ...]) -> Children:
        made: Children = [
            Element("tr", {}, [cell_element(cell, i, is_heading=tag == "thead") for i, cell in enumerate(row) if cell])
            for row in rows
        ]
        return [Element(tag, {}, _on_lines(made))] if rows else []

    caption: Children = [Element("caption", {}, content(table.caption))] if table.caption else []
    # Material styles only tables with no class, so the classes go on the frame.
    frame = {
        "class": " ".join(("qty-table-frame", *table.classes)),
        **({"id": table.name} if table.name else {}),
        "style": "overflow-x:auto;font-variant-numeric:tabular-nums",
        "tabindex": "0",
    }
    parts = _on_lines([*caption, *part("thead", table.head), *part("tbody", table.body)])
    heading = Element("p", {"class": "qty-heading"}, [Element("strong", {}, content(table.heading))])
    blocks: Children = [
        *([heading] if table.heading else []),
        Element("div", frame, _on_lines([Element("table", {}, parts)])),
        *(Element("p", {"class": "qty-note"}, content(note)) for note in table.notes),
    ]
    return _on_lines(blocks)[1:-1]


def _on_lines(elements: Children) -> Children:
    lines: Children = ["\n"]
    for element in elements:
        lines += [element, "\n"]
    return lines
