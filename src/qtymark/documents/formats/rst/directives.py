"""Stands in for every directive. Docutils splits it into argument, options and content."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers import rst
from docutils.parsers.rst import directives

from qtymark.documents.formats.columns import Columns
from qtymark.documents.formats.directives import (
    bare_name,
    content_of,
    heading_rows,
    looks_like_code,
    read_argument,
    read_csv,
)
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.passage import Context
from qtymark.documents.formats.reading import Directive, Formula, Item, Structure, unproved
from qtymark.documents.formats.rst import marks
from qtymark.documents.formats.rst.inline import blocks
from qtymark.documents.formats.rst.lines import located

_PROSE_OPTIONS = ("caption", "header")
_WRAP = re.compile(r"\n\s*")


class AnyOption(dict[str, Callable[[str], str]]):
    """Accepts every option name."""

    def __missing__(self, name: str) -> Callable[[str], str]:
        return directives.unchanged

    def __contains__(self, name: object) -> bool:
        return True

    def __bool__(self) -> bool:
        return True


def call_parts(directive: rst.Directive) -> tuple[str, dict[str, str], str, int]:
    """The argument, options and body of one of our directives, and how many lines after its first the body starts."""
    argument, _, first_rows = "".join(directive.arguments).partition("\n")
    body = "\n".join(filter(None, (first_rows, "\n".join(directive.content))))
    if first_rows and directive.name.endswith("qty-table") and directive.block_text.split("\n")[0].endswith("::"):
        # Rows that follow the directive with no blank line reach us as its argument.
        argument, body = "", f"{argument}\n{body}"
    options = {key: " ".join(str(value or "").split("\n")) for key, value in directive.options.items()}
    return argument, options, body, 1 if first_rows else max(directive.content_offset - directive.lineno + 1, 1)


@cache
def reading_directive(name: str) -> type[rst.Directive]:
    takes_argument = content_of(name) not in ("admonitions", "parsed-literal")
    return type("Reading", (_Reading,), {"optional_arguments": 1 if takes_argument else 0})


class _Reading(rst.Directive):
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar[Any] = AnyOption()

    def run(self) -> list[nodes.Node]:
        state: Any = self.state
        self.source: Excerpt = state.source
        self.lines: Any = self.state_machine.input_lines
        self.first: int = self.lineno - self.state_machine.input_offset - 1
        self.kind = content_of(self.name)
        self.columns = Columns()
        whole = located(self.source, self.block_text.rstrip(), self.lines, self.first)
        if whole is None:
            return [nodes.literal_block(self.block_text, self.block_text)]
        if self.kind == "own":
            return [marks.found(Directive(whole, bare_name(self.name), *call_parts(self)))]
        node = marks.directive(name=bare_name(self.name), headings=heading_rows(self.options))
        node += marks.found(*self._head(whole))
        body = located(self.source, "\n".join(self.content), self.content, 0) if self.content else None
        if body is None or self.kind == "literal" or (self.kind == "unknown" and looks_like_code(body.text)):
            node += marks.found(Structure(whole.place(), "\n".join(self.content)))
        elif self.kind in ("maths", "csv", "parsed-literal"):
            node += marks.found(*self._unparsed(body))
        else:
            node += marks.found(*[unproved(body)] if self.kind == "unknown" else ())
            state.nested_parse(self.content, self.content_offset, node)
        return [node]

    def _unparsed(self, body: Excerpt) -> Iterator[Item]:
        if self.kind == "csv":
            return read_csv(body, self.options, blocks, heading_rows(self.options), self.columns)
        return iter([Formula(body)]) if self.kind == "maths" else blocks(body, Context(is_prose=False))

    def _head(self, whole: Excerpt) -> Iterator[Item]:
        """The argument and the options, of which some are prose."""
        argument = "".join(self.arguments)
        is_read = self.kind in ("titled", "versioned", "csv", "maths")
        fixed = tuple(option for option in self.options.items() if option[0] not in _PROSE_OPTIONS)
        yield Structure(whole.place(), (not is_read and argument, fixed))
        if is_read and (excerpt := _found_after(whole, "::", argument)):
            is_maths = self.kind == "maths"
            yield from [Formula(excerpt)] if is_maths else read_argument(excerpt, self.name, self.options, blocks)
        if excerpt := _found_after(whole, ":caption:", self.options.get("caption")):
            yield from blocks(excerpt, Context())
        if self.kind == "csv" and (excerpt := _found_after(whole, ":header:", self.options.get("header"))):
            yield from read_csv(excerpt, self.options, blocks, 1, self.columns)


def _found_after(whole: Excerpt, marker: str, text: str | None) -> Excerpt | None:
    lines = r"\n\s*".join(re.escape(line.strip()) for line in (text or "").split("\n"))
    match = re.search(rf"{marker}\s*({lines})", whole.text) if text else None
    return whole.part(*match.span(1)).rewritten(_WRAP, lambda _: "\n") if match else None
