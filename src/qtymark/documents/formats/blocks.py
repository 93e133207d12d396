"""The stretches that a document is cut into, and what the two syntaxes know of directives."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, Protocol, TypeAlias

Syntax: TypeAlias = Literal["markdown", "rst", "text"]
Kind: TypeAlias = Literal[
    "prose",
    "roles",  # markup is live here, but the text may be code: an unknown directive, a parsed literal
    "maths",
    "comment",
    "metadata",  # front matter, or a field at the top of a reST file
    "snippet",  # the name of a file that pymdownx.snippets includes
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
DIRECTIVE_ZONES: dict[str, Zone] = {"csv-table": "csv", "glossary": "frozen"}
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
_CAPTIONED_CODE = ("code-block", "sourcecode", "literalinclude")
# Options whose value is prose.
PROSE_OPTIONS = ("caption", "header")
_CAPTION = re.compile(r"(?:(?:\r\n?|\n)[ \t>]*:[\w-]+:[^\r\n]*){0,20}?(?:\r\n?|\n)[ \t>]*:caption: +([^\r\n]+)")
_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\n|\r|\Z)")


def directive_content(name: str) -> Kind | None:
    """What a directive's content is; None if it is literal."""
    return _CONTENT.get(name.rpartition(":")[2].lower(), "roles")


def has_prose_argument(name: str) -> bool:
    return name.lower() in _TITLED_NAMES


def code_caption(name: str, text: str, line_end: int, syntax: Syntax) -> list[Block]:
    """The caption, if the directive whose first line ends here is code and has one."""
    caption = _CAPTION.match(text, line_end) if name in _CAPTIONED_CODE else None
    return [Block(*caption.span(1), "prose", syntax)] if caption else []


def lines(text: str, start: int, end: int) -> Iterator[tuple[int, str]]:
    """The offset and the text of each line, without its end."""
    for match in _LINE.finditer(text, start, end):
        yield match.start(), match[1]


class Cutter(Protocol):
    """Takes lines, and leaves finished blocks in `done`."""

    done: list[Block]

    def feed(self, offset: int, line: str) -> int | None:
        """Returns an offset, if reading goes on from there and not from the next line."""

    def is_at_rest(self) -> bool:
        """True if an unindented paragraph would now be read the same whatever came before it."""

    def finish(self) -> None: ...


def cut(text: str, start: int, end: int, cutter: Cutter, marks: Sequence[int] | None) -> Iterator[Block]:
    """With `marks`, stretches that hold none of them are passed over. They must include every place that
    opens something which a blank line does not close."""
    position, target = start, -1
    match_line, done = _LINE.match, cutter.done
    while position < end and (line := match_line(text, position, end)):
        resume = cutter.feed(position, line[1])
        position = resume if resume and resume > position else line.end()
        if done:
            yield from done
            done.clear()
        if marks is not None and not line[1] and position > target and cutter.is_at_rest():
            index = bisect_left(marks, position)
            if index == len(marks):
                break
            target = marks[index]
            position = _last_fresh_start(text, position, target)
    cutter.finish()
    yield from done


def _last_fresh_start(text: str, start: int, end: int) -> int:
    """The last unindented line after a blank one."""
    gap = "\n\r\n" if text[start - 2 : start] == "\r\n" else "\n\n"
    while (end := text.rfind(gap, start, end)) >= 0:
        if text[end + len(gap) : end + len(gap) + 1] not in " \t\r\n>":
            return end + len(gap)
    return start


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
