"""Markdown, on markdown-it-py: CommonMark with tables, and the syntax of MyST, Material and pandoc beside it."""

from collections.abc import Iterator

from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.markdown.blocks import read_blocks
from qtymark.documents.formats.markdown.front_matter import split_front_matter
from qtymark.documents.formats.reading import Item


def read(source: Excerpt) -> Iterator[Item]:
    items, body = split_front_matter(source.with_plain_line_ends().without_mark())
    yield from items
    yield from read_blocks(body)
