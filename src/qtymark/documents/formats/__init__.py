"""One reader to a format, each on that format's real parser. `reading.py` says what they give."""

import os
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Literal, TypeAlias, get_args

from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Embedded, Item, Reader, frozen

Syntax: TypeAlias = Literal["markdown", "rst", "text", "notebook", "quarto", "python", "po", "html"]
# Whether to read a document that is embedded in the file.
Wanted: TypeAlias = Callable[[Excerpt], bool]

SYNTAXES: tuple[Syntax, ...] = get_args(Syntax)
SUFFIXES: dict[str, Syntax] = {
    ".md": "markdown",
    ".markdown": "markdown",
    ".rst": "rst",
    ".rest": "rst",
    ".txt": "text",
    ".ipynb": "notebook",
    ".qmd": "quarto",
    ".py": "python",
    ".pyi": "python",
    ".po": "po",
    ".html": "html",
    ".htm": "html",
}
# What a folder's search takes. The others are read when they are named, or matched by `include`.
SEARCHED = tuple(suffix for suffix, syntax in SUFFIXES.items() if syntax not in ("python", "po", "html"))
# In these the file's text is the markup itself. The others wrap it in a language of their own, and can be malformed.
PLAIN: tuple[Syntax, ...] = ("markdown", "rst", "text", "quarto")
# Quarto's cells, divs and shortcodes are part of the one Markdown that is read.
_DIALECTS = {"quarto": "markdown"}


def syntax_of(path: str) -> Syntax | None:
    return SUFFIXES.get(os.path.splitext(path)[1].lower())


def read(text: str, syntax: Syntax, wanted: Wanted) -> Iterator[Item]:
    """Raises `MalformedError` if the text is not of its format. A parser is imported when it is first needed."""
    reader: Reader = import_module(f"{__name__}.{_DIALECTS.get(syntax, syntax)}").read
    for item in reader(Excerpt(text)):
        if not isinstance(item, Embedded):
            yield item
        elif wanted(item.excerpt):
            yield from item.reader(item.excerpt)
        else:
            yield frozen(item.excerpt)
