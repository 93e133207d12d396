"""Our directives as Markdown's fences have them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.base.prose import Span
from qtymark.documents import formats
from qtymark.documents.formats.reading import Directive
from qtymark.documents.tables.directives import DIRECTIVE_OPTIONS, Call

_NAME = re.compile(rf"\{{({'|'.join(DIRECTIVE_OPTIONS)})\}}")
_OPENING = re.compile(rf"(?:```+|~~~+|:::+)[ \t]*{_NAME.pattern}")


class Fenced(NamedTuple):
    """`source` is what to print if the directive fails."""

    call: Call
    source: str


def read_fence(marker: str, info: str, content: str) -> Fenced | None:
    """A fence that a host has cut out, if it is one of ours."""
    if not _NAME.match(info.strip()):
        return None
    return next((fenced for _, fenced in find_directives(f"{marker}{info.strip()}\n{content}{marker}\n")), None)


def find_directives(text: str) -> Iterator[tuple[Span, Fenced]]:
    """Each directive of a text, from its opening fence to its closing one."""
    for item in formats.read(text, "markdown", lambda _: True) if _NAME.search(text) else ():
        if isinstance(item, Directive):
            start, end = item.excerpt.place()
            # One in reST, under `eval-rst`, is for MyST alone.
            if opening := _OPENING.search(text[start:end].partition("\n")[0]):
                span = Span(start + opening.start(), start + len(text[start:end].rstrip()))
                call = Call(item.name, item.argument, item.options, item.body, item.body_line)
                yield span, Fenced(call, text[span.start : span.end])
