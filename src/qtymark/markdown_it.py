"""The markdown-it-py plugin."""

import os
import re
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from qtymark.documents.document import Document
from qtymark.documents.formats.blocks import OWN_DIRECTIVES
from qtymark.documents.formats.inline import MARKDOWN_ROLE
from qtymark.documents.markdown_page import MarkdownPage
from qtymark.documents.options import checked_options
from qtymark.documents.project import Project
from qtymark.typeset.writers.tree import Children, html_tree

__all__ = ["qtymark_plugin"]

_PAGE = "qtymark_page"
_ROLE = re.compile(MARKDOWN_ROLE)
_DIRECTIVE = re.compile(rf"\{{({'|'.join(OWN_DIRECTIVES)})\}}")


def qtymark_plugin(md: MarkdownIt, **options: Any) -> None:
    """Add the roles and directives. After a parse, `env["qtymark"]` is the list of its findings."""
    project = Project(".", checked_options(options, place="qtymark_plugin"), root=os.getcwd())

    def begin(state: StateCore) -> None:
        page = state.env[_PAGE] = MarkdownPage(Document(state.src, "markdown", project))
        state.src = page.autoformat.marked(page.with_maths_expanded(state.src))

    md.core.ruler.before("block", "qtymark_begin", begin)
    md.core.ruler.after("inline", "qtymark_end", _end)
    # First of all, so that myst_role_plugin and attrs_plugin never see our braces.
    md.inline.ruler.before("text", "qtymark", _role)


def _role(state: StateInline, silent: bool) -> bool:
    opener = _ROLE.match(state.src, state.pos, state.posMax) if state.src[state.pos] in "{:" else None
    closer = opener and re.compile(f"(?<!`){opener['ticks']}(?!`)").search(state.src, opener.end(), state.posMax)
    if opener is None or closer is None or _PAGE not in state.env:
        return False
    if not silent:
        runs = state.env[_PAGE].role(opener["braced"] or opener["coloned"], state.src[opener.end() : closer.start()])
        _push(state, html_tree(runs))
    state.pos = closer.end()
    return True


def _push(state: StateInline, children: Children) -> None:
    """Plain tokens, so that anchors and alt text see the quantity. The typographer skips `text_special`."""
    for child in children:
        if isinstance(child, str):
            state.push("text_special", "", 0).content = child
        else:
            state.push("qtymark_open", child.tag, 1).attrs = dict(child.attributes)
            _push(state, child.children)
            state.push("qtymark_close", child.tag, -1)


def _end(state: StateCore) -> None:
    page: MarkdownPage = state.env.pop(_PAGE)
    for token in state.tokens:
        _settle(token, page, in_image=False)
    fences = [t for t in state.tokens if t.type in ("fence", "colon_fence") and _DIRECTIVE.match(t.info.strip())]
    # An index comes last, as it lists the units of the other tables too.
    for token in sorted(fences, key=lambda token: "{unit-index}" in token.info):
        token.content = page.directive(f"{token.markup}{token.info.strip()}\n{token.content}{token.markup}")
        token.type = "html_block"
    state.env["qtymark"] = page.findings()


def _settle(token: Token, page: MarkdownPage, *, in_image: bool) -> None:
    token.content, token.info = page.autoformat.restored(token.content), page.autoformat.restored(token.info)
    # markdown-it-py turns `text_special` into text everywhere but inside an image.
    if in_image and token.type == "text_special":
        token.type = "text"
    for child in token.children or ():
        _settle(child, page, in_image=in_image or token.type == "image")
