"""Turns the fences of our directives into tables, whose cells the host then parses like any other text."""

import re

from markdown_it.token import Token

from qtymark.documents.markdown_hosts.fences import Fenced, read_fence
from qtymark.documents.markdown_hosts.page import MarkdownPage
from qtymark.markdown_it.tokens import OURS, inline_tokens
from qtymark.typeset.markup import STAND_IN_MARK, host_source, restored
from qtymark.typeset.runs import Run
from qtymark.typeset.writers.html import serialise
from qtymark.typeset.writers.text import write_text
from qtymark.typeset.writers.tree import Children, Element, html_tree

_CELL = "qtymark-cell"
_CELL_MARK = re.compile(f"<{_CELL}>([0-9]+)</{_CELL}>")


def _directive(token: Token) -> Fenced | None:
    return read_fence(token.markup, token.info, token.content) if token.type in ("fence", "colon_fence") else None


def place_tables(tokens: list[Token], page: MarkdownPage) -> None:
    placed = []
    for token in tokens:
        fenced = _directive(token)
        placed += _table(token, fenced, page) if fenced and fenced.call.name != "unit-index" else [token]
    tokens[:] = placed


def place_indexes(tokens: list[Token], page: MarkdownPage) -> None:
    """An index comes last, as it lists the units of every role and table."""
    for token in tokens:
        if fenced := _directive(token):
            token.type, token.content = "html_block", serialise(page.directive(fenced))


def _table(fence: Token, fenced: Fenced, page: MarkdownPage) -> list[Token]:
    """HTML, and between its pieces an inline token for each cell or caption that holds markup."""
    runs: list[Run] = []

    def cell(run: Run) -> Children:
        runs.append(run)
        return [Element(_CELL, {}, [str(len(runs) - 1)])]

    first, *rest = _CELL_MARK.split(serialise(page.directive(fenced, inline=cell)))
    html = Token("html_block", "", 0, map=fence.map, level=fence.level, content=first, meta={OURS: True}, block=True)
    tokens = [html]
    for number, after in zip(rest[::2], rest[1::2], strict=True):
        run = runs[int(number)]
        inline = html.copy(type="inline", content=host_source(run), children=[], meta={OURS: run})
        tokens += [inline, html.copy(content=after)]
    return tokens


def settle_cells(tokens: list[Token]) -> None:
    """The host has parsed the markup of cells and captions. Our own roles go back into it."""
    for token in tokens:
        if token.type == "inline" and OURS in token.meta:
            token.children = _settled(token.children or [], token.meta[OURS])


def _settled(tokens: list[Token], run: Run) -> list[Token]:
    settled = []
    for token in tokens:
        if token.type == "text" and STAND_IN_MARK in token.content:
            for part in restored(token.content, run):
                settled += (
                    [token.copy(content=part.text)] if part.style == "text" else inline_tokens(html_tree((part,)))
                )
            continue
        token.content = write_text(restored(token.content, run))
        token.attrs = {k: write_text(restored(v, run)) if isinstance(v, str) else v for k, v in token.attrs.items()}
        token.children = token.children and _settled(token.children, run)
        settled.append(token)
    return settled
