"""A source file: its blocks, its line numbers, and what it says to qtymark in comments and metadata."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from qtymark.base.errors import OptionError
from qtymark.base.findings import Finding
from qtymark.base.options import split_pairs
from qtymark.base.prose import Span
from qtymark.documents.formats.blocks import Block, Syntax, text_blocks
from qtymark.documents.formats.inline import read_inline
from qtymark.documents.formats.passage import Passage

_LINE_END = re.compile(r"\r\n|\n|\r")
_OUR_NAME = re.compile("qtymark")
_NEWLINE = re.compile("\n")
_ORDER = re.compile(r"\s*qtymark:\s*(.*?)\s*\Z", re.DOTALL)
_FIELD = re.compile(r":qtymark(?:[-_]([\w-]+))?:(.*)", re.DOTALL)
_PLAIN_TEXT_COMMENT = re.compile(r"^[^\w\n]{0,40}(qtymark:.*)", re.MULTILINE)
_KEY = re.compile(r"qtymark[-_](.+)")


class Order(NamedTuple):
    """What follows `qtymark:` in a comment."""

    text: str
    span: Span


class Source:
    def __init__(self, text: str, syntax: Syntax) -> None:
        self.text = text
        self.syntax = syntax

    def blocks(self, marks: list[int] | None = None) -> Iterator[Block]:
        """All blocks, or only those that hold one of some sorted offsets."""
        if marks is None:
            yield from self._cut(None)
            return
        for block in self._cut(marks) if marks else ():
            index = bisect_left(marks, block.start)
            if index < len(marks) and marks[index] < block.end:
                yield block

    def blocks_with(self, wanted: re.Pattern[str]) -> Iterator[Block]:
        return self.blocks([match.start() for match in wanted.finditer(self.text)])

    def _cut(self, marks: list[int] | None) -> Iterator[Block]:
        if self.syntax == "markdown":
            from qtymark.documents.formats.markdown import markdown_blocks

            return markdown_blocks(self.text, marks)
        from qtymark.documents.formats.rst import rst_blocks

        return rst_blocks(self.text, 0, len(self.text), marks) if self.syntax == "rst" else text_blocks(self.text)

    def passage(self, block: Block) -> Passage:
        return read_inline(self.text, block)

    @cached_property
    def _line_starts(self) -> "array[int]":
        starts = array("q", [0])
        starts.extend(map(re.Match.end, (_LINE_END if "\r" in self.text else _NEWLINE).finditer(self.text)))
        return starts

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def line_span(self, line: int) -> Span:
        """A line, without its end."""
        starts = self._line_starts
        start = starts[min(line, len(starts)) - 1]
        end = starts[line] if line < len(starts) else len(self.text)
        while end > start and self.text[end - 1] in "\r\n":
            end -= 1
        return Span(start, end)

    def place(self, finding: Finding, span: Span) -> Finding:
        line, end_line = self.line_of(span.start), self.line_of(span.end)
        starts = self._line_starts
        return finding._replace(
            line=line,
            column=span.start - starts[line - 1] + 1,
            end_line=end_line,
            end_column=span.end - starts[end_line - 1] + 1,
        )

    @cached_property
    def _addressed(self) -> list[Block]:
        """The comments and metadata that name qtymark."""
        if "qtymark" not in self.text:
            return []
        if self.syntax == "text":
            return [Block(*match.span(1), "comment", "text") for match in _PLAIN_TEXT_COMMENT.finditer(self.text)]
        found = []
        for block in self.blocks_with(_OUR_NAME):
            if block.kind in ("comment", "metadata"):
                found.append(block)
            elif block.kind in ("prose", "roles"):
                found += [Block(*span, "comment", block.syntax) for span in self.passage(block).comments]
        return found

    def orders(self) -> Iterator[Order]:
        for block in self._addressed:
            if block.kind == "comment" and (match := _ORDER.match(self.text[block.start : block.end][:2000])):
                yield Order(match[1], Span(block.start + match.start(1), block.start + match.end(1)))

    def metadata(self) -> Iterator[tuple[dict[str, Any] | OptionError, Span]]:
        """The page's options as they were written, or why they cannot be read."""
        for block in self._addressed:
            if block.kind == "metadata":
                text = self.text[block.start : block.end]
                at = block.start + text.index("qtymark")
                try:
                    options = _field_options(text) if block.syntax == "rst" else _front_matter_options(text)
                except OptionError as error:
                    yield error, Span(at, at + len("qtymark"))
                else:
                    yield options, Span(at, at + len("qtymark"))


def _field_options(text: str) -> dict[str, Any]:
    field = _FIELD.match(text)
    if field is None:
        return {}
    return {field[1]: field[2].strip()} if field[1] else dict(split_pairs(field[2]))


def _front_matter_options(text: str) -> dict[str, Any]:
    import yaml

    try:
        data = yaml.safe_load(text)
    except (yaml.YAMLError, RecursionError, ValueError):
        # The host reports broken front matter.
        return {}
    if not isinstance(data, dict):
        return {}
    own = data.get("qtymark") or {}
    own = split_pairs(own) if isinstance(own, str) else own
    if not isinstance(own, dict):
        raise OptionError('"qtymark" in front matter must hold options, such as "locale: pl"')
    return own | {match[1]: value for key, value in data.items() if (match := _KEY.fullmatch(str(key)))}
