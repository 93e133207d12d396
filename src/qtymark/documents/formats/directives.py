"""What a directive holds, in reST and in MyST alike."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Literal, TypeAlias

from qtymark.base.files import read_data
from qtymark.documents.formats.columns import Columns
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.passage import Context
from qtymark.documents.formats.reading import Item, Structure, frozen

OWN_DIRECTIVES = ("unit-table", "qty-table", "unit-index")

Content: TypeAlias = Literal[
    "admonitions", "titled", "versioned", "prose", "literal", "unknown", "own", "maths", "csv", "parsed-literal", "rst"
]  # fmt: skip
InlineReader: TypeAlias = Callable[[Excerpt, Context], Iterator[Item]]

_SPECIAL: dict[str, Content] = {
    **dict.fromkeys(OWN_DIRECTIVES, "own"),
    "math": "maths",
    "csv-table": "csv",
    "parsed-literal": "parsed-literal",
    # Sphinx parses no markup in the titles, but our roles are typeset there all the same.
    "toctree": "parsed-literal",
    "eval-rst": "rst",
}
_LISTED: tuple[Content, ...] = ("admonitions", "titled", "versioned", "prose", "literal")
_LINE_OF_CODE = re.compile(r"\s*(?:[$#/]|[\w.\[\]-]+ ?(?:[-+:]?=|<-|->|\()|[a-z_]+: \S+$|.*[;{}]\s*$)")
_FIRST_WORD = re.compile(r"\S+\s*")
_DELIMITERS = {"tab": "\t", "space": " "}


@cache
def _names(kind: str) -> tuple[str, ...]:
    return tuple(read_data("documents", "formats", "directives.toml")[kind].split())


def bare_name(name: str) -> str:
    return name.rpartition(":")[2].lower()


@cache
def content_of(name: str) -> Content:
    name = bare_name(name)
    known = _SPECIAL.get(name) or next((kind for kind in _LISTED if name in _names(kind)), None)
    words = re.split("[-_.]", name)
    code_words = _names("code-words")
    endings = tuple(word for word in code_words if len(word) > 3)
    return known or ("literal" if any(w in code_words or w.endswith(endings) for w in words) else "unknown")


def read_argument(argument: Excerpt, name: str, options: Mapping[str, str], inline: InlineReader) -> Iterator[Item]:
    """Docutils makes an admonition's class from its title, as it makes a section's anchor."""
    version = _FIRST_WORD.match(argument.text) if content_of(name) == "versioned" else None
    prose = argument.part(version.end(), len(argument.text)) if version else argument
    return inline(prose, Context("heading" if bare_name(name) == "admonition" and "class" not in options else "body"))


def looks_like_code(text: str) -> bool:
    """True if a third of the lines assign, call, comment or end as statements do."""
    lines = [line for line in text.split("\n") if line.strip()]
    return sum(bool(_LINE_OF_CODE.match(line[:200])) for line in lines) * 3 >= len(lines)


def heading_rows(options: Mapping[str, str]) -> int:
    rows = options.get("header-rows", "")
    return int(rows) if rows.isascii() and rows.isdigit() and len(rows) < 5 else 0


def read_csv(
    data: Excerpt, options: Mapping[str, str], inline: InlineReader, headings: int, columns: Columns
) -> Iterator[Item]:
    """The cells of a `csv-table`, split as docutils splits them. The first `headings` rows are headings. The option
    `header` and the body share their `columns`."""
    escape = options.get("escape")
    try:
        reader = csv.reader(
            data.text.splitlines(keepends=True),
            delimiter=_DELIMITERS.get(options.get("delim", ","), options.get("delim", ",")),
            quotechar=options.get("quote", '"'),
            escapechar=escape,
            doublequote=not escape,
            skipinitialspace="keepspace" not in options,
            strict=True,
        )
        rows = list(reader)
    except (csv.Error, TypeError, ValueError):
        # The host reports it.
        yield frozen(data)
        return
    position = 0
    for number, row in enumerate(rows):
        row_start = position
        columns.start_row()
        for cell in row:
            columns.start_cell()
            start = data.text.find(cell, position) if options.get("quote", '"') not in cell else -1
            position = start + len(cell) if start >= 0 else position
            # A cell is a document of its own, and one with a block in it may hold code.
            if cell and start >= 0 and not re.search(r"::|>>>|\n\s|^\.\. ", cell):
                context = columns.context(cell, "column-heading" if number < headings else "cell")
                yield from inline(data.part(start, position), context)
        yield Structure(data.place(row_start, position), (number, len(row)))
