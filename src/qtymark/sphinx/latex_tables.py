"""Tells Sphinx's LaTeX writer how to lay out a generated table. The style stays the project's."""

from collections.abc import Collection
from typing import Any

from docutils import nodes
from sphinx import addnodes

from qtymark.docutils.grid import ALIGN, start_of, unmerge
from qtymark.docutils.writing import fills_the_line, set_in_small_type, total_width

_PARAGRAPHS = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}
_UNRULED_STYLES = {"booktabs", "borderless"}
# A table with more rows, whose cells wrap, may not fit on one page.
_FEW_ROWS = 6


class kept_row(nodes.row):
    """A row that stays on the page of the next, since a merged cell spans both."""


def visit_kept_row(translator: Any, node: kept_row) -> None:
    translator.visit_row(node)


def depart_kept_row(translator: Any, node: kept_row) -> None:
    start = len(translator.body)
    translator.depart_row(node)
    ending = "".join(translator.body[start:]).replace("\\\\\n", "\\\\*\n", 1)
    translator.body[start:] = [ending, r"\noalign{\nobreak}"]


def has_authors_columns(table: nodes.table) -> bool:
    at = start_of(table)
    return at > 0 and isinstance(table.parent[at - 1], addnodes.tabular_col_spec)


def lay_out(table: nodes.table, project_style: Collection[str]) -> None:
    """An author's `tabularcolumns` before the directive wins over our columns."""
    is_authors = has_authors_columns(table)
    set_in_small_type(table)
    if not is_authors:
        own_style = {"standard", *_UNRULED_STYLES} & set(table["classes"])
        rule = "" if _UNRULED_STYLES & (own_style or set(project_style)) else "|"
        spec = rule + "".join(column + rule for column in _columns(table))
        table.parent.insert(start_of(table), addnodes.tabular_col_spec(spec=spec))
    if "colorrows" in (*project_style, *table["classes"]):
        # Sphinx leaves a cell that spans rows white, which would cut holes in the shaded head.
        for head in table.findall(nodes.thead):
            unmerge(head, keep_columns=True)
    body = next(table.findall(nodes.tbody))
    if fills_the_line(table) and len(body) > _FEW_ROWS:
        table["classes"].append("longtable")
    _keep_merged_rows_together(body)


def _columns(table: nodes.table) -> list[str]:
    """Each has a width, since Sphinx gives a cell in a column with none no more than an equal share of the line."""
    total = total_width(table)
    form = r"\X{{{}}}{{{}}}" if fills_the_line(table) else r"p{{\qtymarkcolumn{{{}}}{{{}}}}}"
    return [
        rf">{{{_PARAGRAPHS[column[ALIGN]]}\arraybackslash}}" + form.format(column["colwidth"], total)
        for column in table.findall(nodes.colspec)
    ]


def _keep_merged_rows_together(body: nodes.tbody) -> None:
    open_until = 0
    for top, row in enumerate(list(body.findall(nodes.row))):
        open_until = max([open_until, *(top + entry.get("morerows", 0) for entry in row.findall(nodes.entry))])
        if open_until > top:
            body[top] = kept_row("", *row.children)
