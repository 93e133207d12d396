"""Plain text: paragraphs between blank lines. Indented lines and prompts are taken for code."""

import re
from collections.abc import Iterator

from qtymark.base.prose import Span
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.passage import Context, PassageBuilder
from qtymark.documents.formats.reading import Block, Comment, Item, Part

_PARAGRAPH = re.compile(r"^(?! {4}|\t|>>>|\$ )[^\S\n]*+\S.*(?:\n[^\S\n]*+\S.*)*+", re.MULTILINE)
_COMMENT = re.compile(r"^[^\w\n]{0,40}(qtymark:.*)", re.MULTILINE)
_QUOTED_CODE = re.compile(r"(?<!`)(`{1,8})[^`]+\1")


def read(source: Excerpt) -> Iterator[Item]:
    source = source.with_plain_line_ends()
    yield from comments(source)
    for paragraph in _PARAGRAPH.finditer(source.text):
        yield Block(source.part(*paragraph.span()), _read_inline)


def comments(source: Excerpt, span: Span | None = None) -> Iterator[Comment]:
    """The lines that start with `qtymark:` after any comment sign."""
    for comment in _COMMENT.finditer(source.text, *(span or (0, len(source.text)))):
        yield Comment(source.part(*comment.span(1)))


def _read_inline(block: Excerpt) -> Iterator[Part]:
    builder = PassageBuilder(block, Context())
    for code in _QUOTED_CODE.finditer(block.text):
        builder.show(*code.span())
    return builder.finish()
