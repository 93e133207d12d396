"""reStructuredText, on docutils' own state machine."""

from collections.abc import Iterator

from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Item
from qtymark.documents.formats.rst.blocks import read_blocks


def read(source: Excerpt) -> Iterator[Item]:
    return read_blocks(source.without_mark(), "page")
