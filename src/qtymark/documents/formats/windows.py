"""Keeps the time and memory of a parser linear on long input."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from qtymark.base import limits
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Block, Item, Part, frozen

_Parsed = TypeVar("_Parsed")
_MARKUP_SIGN = re.compile(r"[*_`\[<$|\\&]")
_LONG_WORD = re.compile(r"\S{100,}")


def in_windows(lines: int, parse: Callable[[int, int], list[tuple[int, _Parsed]]]) -> Iterator[_Parsed]:
    """Parse a long text in overlapping windows. Lines count from 0.

    `parse` takes a range of lines, and gives each top-level block with its first line. The next window starts at
    a block well before the end of this one, so the parser itself has said that nothing is open there.
    """
    first, size = 0, limits.WINDOW_LINES
    while first + size < lines:
        blocks = parse(first, first + size)
        resume = max((line for line, _ in blocks if line <= first + size * 3 // 4), default=first)
        yield from (block for line, block in blocks if line < resume)
        first, size = (resume, limits.WINDOW_LINES) if resume > first else (first, size * 4)
    yield from (block for _, block in parse(first, lines))


def _work(text: str) -> int:
    """Each sign of markup may look to the end for its partner, and each place in a word for the end of an address."""
    return len(_MARKUP_SIGN.findall(text)) * len(text) + sum(len(word) ** 2 for word in _LONG_WORD.findall(text))


def in_stretches(excerpt: Excerpt, reader: Callable[[Excerpt], Iterator[Part]], heading: str = "") -> Iterator[Item]:
    """The block for some inline text. Inline parsers are quadratic at worst, so a huge paragraph that is full of
    markup is read in stretches, and never fixed."""
    text, size = excerpt.text, limits.INLINE_STRETCH
    if len(text) <= size or _work(text) <= size * size:
        yield Block(excerpt, reader, heading)
        return
    yield frozen(excerpt)
    start = 0
    while start < len(text):
        space = text.rfind(" ", start + size // 2, start + size)
        end = min(start + size, len(text)) if space < 0 or start + size >= len(text) else space
        yield Block(excerpt.part(start, end), reader, heading)
        start = end
