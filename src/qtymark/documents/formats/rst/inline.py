"""The inline markup of a reST block, from docutils' inliner."""

import re
from collections.abc import Iterator
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

from docutils import nodes
from docutils.parsers.rst import languages, states

from qtymark.base.prose import Span
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.passage import Context, PassageBuilder
from qtymark.documents.formats.reading import Item, Part, Structure
from qtymark.documents.formats.rst.marks import new_document
from qtymark.documents.formats.windows import in_stretches

_ESCAPE = re.compile(r"\\(.?)", re.DOTALL)
_ITALIC_ROLES = ("emphasis", "dfn")


def blocks(excerpt: Excerpt, context: Context) -> Iterator[Item]:
    return in_stretches(excerpt, partial(read_inline, context=context), context.heading)


class _Inliner(states.Inliner):
    """Takes every role, and runs none."""

    def __init__(self, settings: Any) -> None:
        super().__init__()
        # Docutils builds its patterns from the attributes of the instance's own class, so a plain one must do it.
        plain = states.Inliner()
        plain.init_customizations(settings)
        vars(self).update(vars(plain))

    def interpreted(self, rawsource: str, text: str, role: str, lineno: int) -> tuple[list[Any], list[Any]]:
        return [nodes.inline(rawsource, text, role=(role or "").lower())], []


@cache
def _inliner() -> Any:
    return _Inliner(new_document().settings)


def read_inline(block: Excerpt, context: Context) -> Iterator[Part]:
    document = new_document()
    memo = SimpleNamespace(document=document, reporter=document.reporter, language=languages.get_language("en"))
    parsed, messages = _inliner().parse(block.text, 1, memo, document)
    yield from (Structure(block.place(), message[0].astext()) for message in messages)
    if context.setting == "heading":
        yield Structure(block.place(), nodes.fully_normalize_name(block.text), pliable=True)
    builder = PassageBuilder(block, context)
    position = 0
    for node in parsed:
        if isinstance(node, nodes.Text):
            position += len(node)
        elif node.children or not isinstance(node, nodes.target):
            typed = node.rawsource.replace("\0", "\\")
            start = block.text.find(typed, position)
            span = Span(start, start + len(typed)) if start >= 0 else Span(position, len(block.text))
            _unescape_up_to(builder, span.start)
            yield from _element(builder, node, span)
            position = span.end
    _unescape_up_to(builder, len(block.text))
    yield from builder.finish()


def _unescape_up_to(builder: PassageBuilder, end: int) -> None:
    for escape in _ESCAPE.finditer(builder.block.text, builder.position, end):
        builder.show(*escape.span(), escape[1].strip(" \n"))


def _element(builder: PassageBuilder, node: nodes.Element, span: Span) -> Iterator[Part]:
    text, place = builder.block.text, builder.block.place(*span)
    shown = str(node[0]).replace("\0", "\\") if len(node) == 1 and isinstance(node[0], nodes.Text) else ""
    # The content comes after the name of a role, which may have the same letters.
    start = text.find(shown, max(text.find("`", *span), span.start) if "role" in node else span.start, span.end)
    content = Span(start, start + len(shown)) if shown and start >= 0 else None
    role = node.get("role")
    is_italic = isinstance(node, nodes.emphasis) or role in _ITALIC_ROLES
    yield Structure(place, (node.tagname, role, node.get("refuri"), node.get("refname")))
    if content and is_italic:
        builder.italic(span.start, content.start, opens=True)
        _unescape_up_to(builder, content.end)
        builder.italic(content.end, span.end, opens=False)
    elif content and (isinstance(node, nodes.strong) or role == "strong"):
        _around(builder, span, content, "")
    elif content and isinstance(node, nodes.reference) and text[content.end : span.end].lstrip().startswith("<"):
        # The text of such a link is also its name.
        yield Structure(place, nodes.fully_normalize_name(node.astext()), pliable=True)
        _around(builder, span, content)
    elif content and role:
        builder.role(role, span, content)
    else:
        yield Structure(place, node.rawsource)
        builder.show(*span)


def _around(builder: PassageBuilder, whole: Span, content: Span, *seen: str) -> None:
    builder.show(whole.start, content.start, *seen)
    _unescape_up_to(builder, content.end)
    builder.show(content.end, whole.end, *seen)
