"""What a reader gives: the one reading of a source that checks, fixes, builds and editors share.

Every span counts from the start of the file.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from qtymark.base.findings import Edit
from qtymark.base.prose import Prose, Span
from qtymark.base.words import Words
from qtymark.documents.formats.excerpt import Excerpt

TOO_DEEP = Words("the markup from here on nests too deeply to be read; flatten it")


class Passage(NamedTuple):
    """`excerpt` has the text of `prose`."""

    excerpt: Excerpt
    prose: Prose


class Role(NamedTuple):
    """One of ours. `excerpt` is its content, on one line."""

    name: str
    excerpt: Excerpt


class Formula(NamedTuple):
    excerpt: Excerpt


class Comment(NamedTuple):
    excerpt: Excerpt


class Structure(NamedTuple):
    """Something that the parser found and that no fix may change: code, a link, a cell, a message.

    An unsafe fix may change a `pliable` one: an anchor, or text that is likely, but not known, to be prose.
    """

    span: Span
    fact: Hashable
    pliable: bool = False


Part: TypeAlias = Passage | Role | Formula | Comment | Structure


class Block(NamedTuple):
    """A paragraph, a heading or a cell. Its inline markup is parsed when `parts` is called. A cell has the source of
    its column's `heading`."""

    excerpt: Excerpt
    reader: Callable[[Excerpt], Iterator[Part]]
    heading: str = ""

    def parts(self) -> Iterator[Part]:
        return self.reader(self.excerpt)


class Directive(NamedTuple):
    """One of ours. `body_line` is how many lines after its first the body starts."""

    excerpt: Excerpt
    name: str
    argument: str
    options: Mapping[str, str]
    body: str
    body_line: int


class Frame(NamedTuple):
    """Markup that is drawn around text. `refit` gives the edits that keep it in line after some edits inside."""

    span: Span
    refit: Callable[[list[Edit]], list[Edit]]


class Settings(NamedTuple):
    """Options for the whole document, as its front matter or header has them."""

    span: Span
    options: Mapping[str, Any]


class Include(NamedTuple):
    """A file that pymdownx.snippets pastes in. `name` may end in `:lines` or `:section`."""

    span: Span
    name: str


class Region(NamedTuple):
    """A stretch that its author knows by a name and not by its lines, such as a notebook's cell."""

    span: Span
    name: Words


class Problem(NamedTuple):
    """Something that could not be read."""

    span: Span
    message: Words
    is_in_settings: bool = False


class Embedded(NamedTuple):
    """Text that is read on its own: a docstring, a notebook's cell, a piece of reST. `formats.read` gives its items."""

    excerpt: Excerpt
    reader: "Reader"


Item: TypeAlias = Block | Part | Directive | Frame | Settings | Include | Region | Problem | Embedded
Reader: TypeAlias = Callable[[Excerpt], Iterator[Item]]


def unproved(excerpt: Excerpt) -> Structure:
    """Makes every fix inside some text unsafe."""
    return Structure(excerpt.place(), excerpt.text, pliable=True)


def frozen(excerpt: Excerpt) -> Structure:
    """Bars every fix inside some text."""
    return Structure(excerpt.place(), excerpt.text)
