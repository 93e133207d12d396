"""The stretches that a document is cut into, and what the two syntaxes know of directives."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

Syntax: TypeAlias = Literal["markdown", "rst", "text"]
Kind: TypeAlias = Literal[
    "prose",
    "roles",  # markup is live here, but the text may be code: an unknown directive, a parsed literal
    "maths",
    "comment",
    "metadata",  # front matter, or a field at the top of a reST file
    "directive",  # one of ours, whole
]
# What a fix must respect.
Zone: TypeAlias = Literal["", "frozen", "title", "grid", "simple", "csv", "html"]


class Block(NamedTuple):
    start: int
    end: int
    kind: Kind
    syntax: Syntax
    zone: Zone = ""


OWN_DIRECTIVES = ("unit-table", "qty-table", "unit-index")
# The argument of these is prose too.
_TITLED = """
    admonition attention caution danger error hint important note tip warning seealso todo topic sidebar rubric
    centered table list-table csv-table flat-table replace dropdown card grid-item-card tab tab-item group-tab"""
_PROSE = """
    figure container only compound epigraph highlights pull-quote glossary hlist versionadded versionchanged
    versionremoved deprecated tabs tab-set grid grid-item margin toggle function class method attribute data
    exception module property classmethod staticmethod decorator describe object option envvar confval member
    macro type var struct enum rst-class automodule autoclass autofunction automethod details div"""
_LITERAL = """
    code code-block sourcecode code-cell code-tab tab-set-code literalinclude include raw highlight doctest
    testcode testoutput testsetup testcleanup graphviz graph digraph uml plantuml mermaid plot ipython prompt
    image toctree index meta productionlist tabularcolumns autosummary unicode role default-role jupyter-execute"""
_TITLED_NAMES = frozenset(_TITLED.split())
_CONTENT: dict[str, Kind | None] = {
    **dict.fromkeys((_TITLED + _PROSE).split(), "prose"),
    **dict.fromkeys(_LITERAL.split()),
    **dict.fromkeys(OWN_DIRECTIVES, "directive"),
    "math": "maths",
}
_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\n|\r|\Z)")


def directive_content(name: str) -> Kind | None:
    """What a directive's content is; None if it is literal."""
    return _CONTENT.get(name.rpartition(":")[2].lower(), "roles")


def has_prose_argument(name: str) -> bool:
    return name.lower() in _TITLED_NAMES


def lines(text: str, start: int, end: int) -> Iterator[tuple[int, str]]:
    """The offset and the text of each line, without its end."""
    for match in _LINE.finditer(text, start, end):
        yield match.start(), match[1]


def text_blocks(text: str) -> Iterator[Block]:
    """Paragraphs of plain text. Indented lines are taken for code."""
    first = last = -1
    for offset, line in lines(text, 0, len(text)):
        if line.strip() and not (first < 0 and line.startswith(("    ", "\t", ">>>", "$ "))):
            first, last = (offset if first < 0 else first), offset + len(line)
        elif first >= 0:
            yield Block(first, last, "prose", "text")
            first = -1
    if first >= 0:
        yield Block(first, last, "prose", "text")
