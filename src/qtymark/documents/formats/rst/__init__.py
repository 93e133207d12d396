"""reStructuredText, on docutils' own state machine."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Embedded, Item
from qtymark.documents.formats.rst.blocks import read_blocks
from qtymark.documents.formats.rst.cuts import cuts
from qtymark.documents.formats.rst.lines import as_docutils_reads


def read(source: Excerpt) -> Iterator[Item]:
    """Docutils is slow, so a page comes in pieces, like the cells of a notebook, and only the wanted are parsed."""
    source = as_docutils_reads(source.without_mark())
    for start, end in pairwise([0, *cuts(source.text), len(source.text)]):
        yield Embedded(source.part(start, end), partial(read_blocks, whole="fragment" if start else "page"))
