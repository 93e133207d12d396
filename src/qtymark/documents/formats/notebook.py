"""Jupyter notebooks. The JSON is never written anew: a fix changes only its own bytes."""

import json
import re
from collections.abc import Iterator

from qtymark.base.errors import MalformedError
from qtymark.base.prose import Span
from qtymark.base.words import Words
from qtymark.documents.formats import markdown
from qtymark.documents.formats.excerpt import Excerpt, Pieces
from qtymark.documents.formats.reading import Embedded, Item, Region, Structure

_CELL = Words("cell {number}")
_SEPARATORS = re.compile(r"[\s,:\ufeff]*")
_ESCAPE = re.compile(r"\\u[dD][89abAB]..\\u....|\\u....|\\.")
_REST_TYPES = ("text/restructuredtext", "text/x-rst")
_DECODER = json.JSONDecoder()


def read(source: Excerpt) -> Iterator[Item]:
    text = source.text
    cells = _cells(text)
    start = _skip(text, 0)
    spans = _children(text, dict(_members(text, start))["cells"].start)
    for number, (cell, span) in enumerate(zip(cells, spans, strict=True), 1):
        kind = cell.get("cell_type")
        yield Structure(span, str(kind))
        is_rest = kind == "raw" and any(name in str(cell.get("metadata")) for name in _REST_TYPES)
        if "source" in cell and (kind == "markdown" or is_rest):
            yield Region(span, _CELL.fill(number=number))
            content = _decoded(source, dict(_members(text, span.start))["source"])
            yield Embedded(content, _read_rest if is_rest else markdown.read)


def _read_rest(cell: Excerpt) -> Iterator[Item]:
    from qtymark.documents.formats.rst.blocks import read_blocks

    return read_blocks(cell)


def _cells(text: str) -> list[dict[str, object]]:
    try:
        notebook = json.loads(text.removeprefix("\ufeff"))
    except json.JSONDecodeError as error:
        raise MalformedError(f"not a notebook, as it is not valid JSON: {error.msg}", error.lineno) from None
    except (RecursionError, ValueError) as error:
        raise MalformedError(f"not a notebook, as its JSON cannot be read: {error}") from None
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list):
        raise MalformedError('not a notebook of format 4, as it has no list of "cells"; open and save it in Jupyter')
    for number, cell in enumerate(cells, 1):
        lines = cell.get("source", "") if isinstance(cell, dict) else None
        if not isinstance(lines, str | list) or not all(isinstance(line, str) for line in lines):
            raise MalformedError(f'the "source" of cell {number} is not text')
    return cells


def _skip(text: str, position: int) -> int:
    separators = _SEPARATORS.match(text, position)
    return separators.end() if separators else position


def _children(text: str, start: int) -> Iterator[Span]:
    """The values of the array, or the keys and values of the object, that opens at `start`."""
    position = _skip(text, start + 1)
    while text[position] not in "]}":
        end = _DECODER.raw_decode(text, position)[1]
        yield Span(position, end)
        position = _skip(text, end)


def _members(text: str, start: int) -> Iterator[tuple[str, Span]]:
    children = _children(text, start)
    for key, value in zip(children, children, strict=True):
        yield json.loads(text[key.start : key.end]), value


def _decoded(source: Excerpt, span: Span) -> Excerpt:
    """A string, or a list of strings, as one text."""
    pieces = Pieces(source)
    for start, end in _children(source.text, span.start) if source.text[span.start] == "[" else [span]:
        pieces.copy(start + 1, end - 1)
    typed = pieces.excerpt()
    # A file that escapes all but ASCII goes on doing so.
    only_ascii = typed.text.isascii() and "\\u" in typed.text
    typed.escape = lambda text: json.dumps(text, ensure_ascii=only_ascii)[1:-1]
    return typed.rewritten(_ESCAPE, lambda escape: json.loads(f'"{escape[0]}"'))
