"""The markdown-it-py plugin."""

import os
import re
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline

from qtymark.documents.document import Document
from qtymark.documents.markdown_hosts.page import MarkdownPage
from qtymark.documents.markdown_hosts.paragraph import ROLE_NAME
from qtymark.documents.options import checked_options
from qtymark.documents.project import Project
from qtymark.markdown_it.directives import place_indexes, place_tables, settle_cells
from qtymark.markdown_it.prose import check_and_autoformat
from qtymark.markdown_it.tokens import OURS, inline_tokens
from qtymark.typeset.writers.tree import html_tree

__all__ = ["qtymark_plugin"]

_PAGE = "qtymark_page"
_ROLE = re.compile(f"{ROLE_NAME}(?P<ticks>`+)")


def qtymark_plugin(md: MarkdownIt, **options: Any) -> None:
    """Add the roles and directives. After a parse, `env["qtymark"]` is the list of its findings."""
    project = Project(".", checked_options(options, place="qtymark_plugin"), root=os.getcwd())

    def begin(state: StateCore) -> None:
        state.env[_PAGE] = MarkdownPage(Document(state.src, "markdown", project))

    md.core.ruler.before("block", "qtymark_begin", begin)
    md.core.ruler.before("inline", "qtymark_tables", lambda state: place_tables(state.tokens, state.env[_PAGE]))
    # Footnotes and addresses are known by then, and the typographer has respelled nothing.
    md.core.ruler.before("replacements", "qtymark_end", _end)
    # First of all, so that myst_role_plugin and attrs_plugin never see our braces.
    md.inline.ruler.before("text", "qtymark", _role)


def _role(state: StateInline, silent: bool) -> bool:
    opener = _ROLE.match(state.src, state.pos, state.posMax) if state.src[state.pos] in "{:" else None
    closer = opener and re.compile(f"(?<!`){opener['ticks']}(?!`)").search(state.src, opener.end(), state.posMax)
    if opener is None or closer is None or _PAGE not in state.env:
        return False
    if not silent:
        runs = state.env[_PAGE].role(opener["braced"] or opener["coloned"], state.src[opener.end() : closer.start()])
        for token in inline_tokens(html_tree(runs)):
            pushed = state.push(token.type, token.tag, token.nesting)
            pushed.content, pushed.attrs, pushed.meta = token.content, token.attrs, {OURS: True}
    state.pos = closer.end()
    return True


def _end(state: StateCore) -> None:
    page: MarkdownPage = state.env.pop(_PAGE)
    settle_cells(state.tokens)
    check_and_autoformat(state.tokens, page)
    place_indexes(state.tokens, page)
    state.env["qtymark"] = page.findings(prove=True)
