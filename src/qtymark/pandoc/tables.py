"""Typeset tables to pandoc's, which keep merged cells and repeat their headings on each page."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from qtymark.pandoc.caller import Caller
from qtymark.pandoc.tree import TYPESET, Node, attributes, node, words
from qtymark.pandoc.widths import column_shares
from qtymark.typeset.grid import Row, Table, alignment
from qtymark.typeset.markup import STAND_IN_MARK, host_source, restored
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.text import write_text

_ALIGNMENTS = {"left": "AlignLeft", "center": "AlignCenter", "right": "AlignRight"}
# Starts each cell's paragraph, so that "1. stage" cannot become a list.
_CELL_MARK = "\ufde2"


class TableWriter:
    """`context` is the document's own source, for the footnotes and links that cells refer to."""

    def __init__(self, tables: Iterable[Table], caller: Caller, reader: str, context: str) -> None:
        runs = (run for table in tables for content in _contents(table) for run in content)
        sources = list(dict.fromkeys(host_source(run) for run in runs if run.style == "markup"))
        batch = "".join(f"{_CELL_MARK} {' '.join(source.splitlines())}\n\n" for source in sources)
        blocks = caller.blocks_of(batch + context, reader) if sources else None
        self._parsed = {
            source: json.dumps(block["c"][2:])
            for source, block in zip(sources, blocks or (), strict=False)
            if block["t"] == "Para" and block["c"][0] == node("Str", _CELL_MARK)
        }

    def blocks(self, table: Table) -> Iterator[Node]:
        """The table with its heading and its notes."""
        if table.heading:
            yield node("Para", [node("Strong", self._inlines(table.heading))])
        shares = zip(table.columns, column_shares(table), strict=True)
        columns = [[{"t": _ALIGNMENTS[column.align]}, node("ColWidth", share)] for column, share in shares]
        head = [attributes(), [self._row(row, table) for row in table.head]]
        body = [attributes(), 0, [], [self._row(row, table) for row in table.body]]
        caption, foot = [None, self._plain(table.caption)], [attributes(), []]
        yield node("Table", [attributes(table.name, table.classes), caption, columns, head, [body], foot])
        yield from (node("Para", self._inlines(note)) for note in table.notes if note)

    def _row(self, row: Row, table: Table) -> list[Any]:
        cells = []
        for index, cell in enumerate(row):
            if cell is not None:
                align = {"t": _ALIGNMENTS[alignment(table, cell, index)]}
                cells.append([attributes(), align, cell.rows, cell.columns, self._plain(cell.content)])
        return [attributes(), cells]

    def _plain(self, runs: Runs) -> list[Node]:
        return [node("Plain", self._inlines(runs))] if runs else []

    def _inlines(self, runs: Runs) -> list[Node]:
        inlines = []
        for run in runs:
            if run.style == "markup" and host_source(run) in self._parsed:
                inlines += _restored(json.loads(self._parsed[host_source(run)]), run)
            else:
                inlines += words(run.text) if run.style == "text" else [node(TYPESET, (run,))]
        return inlines


def _contents(table: Table) -> Iterator[Runs]:
    yield from (table.heading, table.caption, *table.notes)
    yield from (cell.content for row in table.head + table.body for cell in row if cell)


def _restored(value: Any, markup: Run) -> Any:
    """Parsed markup with our roles back in it. In code or in a link's target they can only be text."""
    if isinstance(value, str):
        return write_text(restored(value, markup)) if STAND_IN_MARK in value else value
    if isinstance(value, list):
        return [_restored(child, markup) for child in value]
    if not isinstance(value, dict):
        return value
    if value.get("t") == "Str" and STAND_IN_MARK in value["c"]:
        return node(TYPESET, restored(value["c"], markup))
    return {key: _restored(child, markup) for key, child in value.items()}
