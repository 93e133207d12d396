"""A finding as a terminal shows it: its place and message, then its line with the fault marked."""

from typing import NamedTuple, TextIO

from qtymark.base.findings import Finding
from qtymark.base.prose import Span
from qtymark.cli.terminal import BOLD, DIM, RED, paint, width
from qtymark.documents.reports import printable

_WIDTH = 100


class Excerpt(NamedTuple):
    before: str
    fault: str
    after: str


def excerpt_of(finding: Finding, text: str, line: Span) -> Excerpt:
    """The finding's line in `text`, or of a long line the part around the finding."""
    start = line.start + finding.column - 1
    end = line.start + finding.end_column - 1 if finding.end_line == finding.line else line.end
    first = max(start + 1 - _WIDTH // 2, line.start) if line.end - line.start > _WIDTH else line.start
    last = min(line.end, first + _WIDTH)
    return Excerpt(text[first:start], text[start : min(end, last)], text[end:last])


def describe(finding: Finding, excerpt: Excerpt | None, stream: TextIO) -> str:
    """The lines to print, in colour if the stream takes it."""
    place = paint(printable(f"{finding.path}:{finding.line}:{finding.column}:"), BOLD, stream)
    lines = [f"{place} {printable(finding.cited_message)} {paint(f'[qtymark.{finding.rule}]', DIM, stream)}"]
    if excerpt and any(excerpt):
        before, fault, after = map(printable, excerpt)
        carets = paint("^" * max(width(fault), 1), RED, stream)
        lines += [f"    {before}{fault}{after}", f"    {' ' * width(before)}{carets}"]
    return "".join(f"{line}\n" for line in lines)
