"""Cuts Markdown into blocks, line by line. It reads CommonMark, MyST and Python-Markdown's extensions at once."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.documents.formats.blocks import (
    DIRECTIVE_ZONES,
    PROSE_OPTIONS,
    Block,
    Kind,
    Zone,
    code_caption,
    cut,
    directive_content,
    has_prose_argument,
)
from qtymark.documents.formats.rst import rst_blocks

_FRONT_MATTER = re.compile(r"\ufeff?(---|\+\+\+)[ \t]*(?:\r\n?|\n)(?=\s*[\w\"'#\[-])")
_FRONT_MATTER_END = re.compile(r"(?<=[\r\n])(?:---|\.\.\.|\+\+\+)[ \t]*(?![^\r\n])")
_FIRST_KEY = re.compile(r"(?:\s*#.*\n)*\s*[\w\"' .-]+[:=]")
_MARKER = re.compile(r"(?:[-*+:]|[0-9]{1,9}[.)]|\[\^[^\]]{1,80}\]:)(?:[ \t]{1,4}(?![ \t])|[ \t]|$)")
_FENCE = re.compile(r"(`{3,}(?=[^`]*$)|~{3,}|:{3,}(?= *\{))[ \t]*(?:\{([\w:-]+)\}[ \t]*)?")
_INDENTING = re.compile(r"(?:!!!|\?\?\?\+?|===[!+]*) (?:[\w -]*(?=\"))?")
_NOT_PROSE = re.compile(r"\[[^\]^][^\]]{0,200}\]: |\([^()\s]+\)= *$|-+8<-+|::: *[\w.]* *$|/// *$|[-=*_ ]{3,}$")
_SNIPPET = re.compile(r"""-+8<-+ +["']([^"']+)["']""")
_OPTION = re.compile(r":([\w-]+):(?: +|$)")
_RAW_ELEMENT = re.compile(r"<(pre|script|style|textarea|svg|math|code)(?![\w-])", re.IGNORECASE)
_ENVIRONMENT = re.compile(r"\\begin\{([A-Za-z*]+)\}")
# These open something that lasts past a blank line.
_LASTING = re.compile(r"```|~~~|:::|\$\$|\\\[|\\begin|<(?:!--|(?i:pre|script|style|textarea|svg|math|code))")
_MARKUP_STARTS = frozenset("-*+:[`~!?=#|<$\\%(/_{0123456789")
_CODE_INDENT = 4
_DEEPEST = 20


class _Fence(NamedTuple):
    marker: str
    kind: Kind | None
    start: int
    is_rst: bool = False
    quoted: bool = False
    indent: int = 0
    zone: Zone = ""


def markdown_blocks(text: str, marks: list[int] | None = None) -> Iterator[Block]:
    start = 0
    opening = _FRONT_MATTER.match(text)
    closing = opening and _FIRST_KEY.match(text, opening.end(), 4000) and _FRONT_MATTER_END.search(text, opening.end())
    if opening and closing:
        if opening[1] == "---":
            yield Block(opening.end(), closing.start(), "metadata", "markdown")
        start = closing.end()
    if marks is not None:
        marks = sorted([*marks, *(match.start() for match in _LASTING.finditer(text))])
    yield from cut(text, start, len(text), _Cutter(text), marks)


class _Cutter:
    def __init__(self, text: str) -> None:
        self.text = text
        self.done: list[Block] = []
        self.first = self.last = -1
        self.zone: Zone = ""
        # The indentation of the content of each open list item, admonition or tab.
        self.margins: list[int] = []
        self.literal: _Fence | None = None
        self.directives: list[_Fence] = []
        self.in_options = False
        self.resume = 0
        self.never_closed: set[str] = set()

    def feed(self, offset: int, line: str) -> int | None:
        end = offset + len(line)
        if self.first >= 0 and line[:1].isalpha() and "<!--" not in line:
            # Most lines only go on with a paragraph.
            self.last = end
            return None
        body = line.lstrip(" \t>")
        prefix, body = line[: len(line) - len(body)], body.rstrip()
        indent = len(prefix.rpartition(">")[2].expandtabs(_CODE_INDENT)) - (">" in prefix) if prefix else 0
        if self.literal:
            self._inside_fence(self.literal, offset, end, body, prefix, indent)
        elif not body:
            self._close()
            self.in_options = False
        else:
            self._line(offset + len(prefix), end, body, max(indent, 0), ">" in prefix)
        if self.literal and not self.literal.quoted:
            closer = self.text.find(self.literal.marker, end)
            return len(self.text) if closer < 0 else self.text.rfind("\n", end, closer) + 1
        return self.resume

    def is_at_rest(self) -> bool:
        return not self.literal

    def finish(self) -> None:
        self._close()
        if self.literal:
            self._end_fence(self.literal, len(self.text), len(self.text))

    def _inside_fence(self, fence: _Fence, offset: int, end: int, body: str, prefix: str, indent: int) -> None:
        if fence.quoted and ">" not in prefix:
            self._end_fence(fence, offset, offset)
            self.feed(offset, self.text[offset:end])
        elif _closes(fence, body) and indent < fence.indent + _CODE_INDENT and (fence.quoted or ">" not in prefix):
            self._end_fence(fence, offset, end)

    def _end_fence(self, fence: _Fence, content_end: int, end: int) -> None:
        self.literal = None
        if fence.is_rst:
            self.done += rst_blocks(self.text, fence.start, content_end)
        elif fence.kind:
            self.done.append(
                Block(fence.start, end if fence.kind == "directive" else content_end, fence.kind, "markdown")
            )

    def _line(self, start: int, end: int, body: str, indent: int, quoted: bool) -> None:
        marked = body[0] in _MARKUP_STARTS
        if self.first < 0 or (marked and _MARKER.match(body)):
            while self.margins and indent < self.margins[-1]:
                self.margins.pop()
            margin = self.margins[-1] if self.margins else 0
            nested_html = body[0] == "<" and self.zone == "html"
            if self.first < 0 and indent >= margin + _CODE_INDENT and not nested_html:
                return
        while marked and len(self.margins) < _DEEPEST and (marker := _MARKER.match(body)):
            self._close()
            start, body, indent = start + marker.end(), body[marker.end() :], indent + marker.end()
            self.margins.append(min(indent, indent - marker.end() + _CODE_INDENT))
            marked = body[:1] in _MARKUP_STARTS
        if not (marked and self._markup(start, end, body, indent, quoted)) and body:
            self._text(start, end, body)

    def _text(self, start: int, end: int, body: str) -> None:
        if self.first < 0:
            self.first = start
            self.zone = "html" if body[0] == "<" else ""
        self.last = end
        self.in_options = False
        comment = body.rfind("<!--")
        if comment >= 0 and "-->" not in body[comment:] and "`" not in body[:comment]:
            self.last = start + comment
            self._until(start + comment + len("<!--"), "-->", "comment")

    def _markup(self, start: int, end: int, body: str, indent: int, quoted: bool) -> bool:
        """Handle a line that is not paragraph text, and tell whether this was one."""
        if self.directives and _closes(self.directives[-1], body):
            self._close()
            self.directives.pop()
        elif fence := _FENCE.match(body):
            self._open_fence(fence, start, end, indent, quoted)
        elif self.in_options and (option := _OPTION.match(body)):
            if option[1] in PROSE_OPTIONS:
                self._single(start + option.end(), end)
        elif indenting := _INDENTING.match(body):
            self._single(start + indenting.end(), end)
            self.margins.append(indent + _CODE_INDENT)
        elif snippet := _SNIPPET.match(body):
            self._close()
            self.done.append(Block(start + snippet.start(1), start + snippet.end(1), "snippet", "markdown"))
        elif _NOT_PROSE.match(body):
            self._close("title" if body.strip("=") == "" or body.strip("-") == "" else None)
        elif body[0] == "|" or (body[0] == "#" and body.lstrip("#")[:1] in ("", " ", "\t")):
            self._single(start, end, "title" if body[0] == "#" else "")
        elif body.startswith("% ") and self.first < 0:
            self.done.append(Block(start + 1, end, "comment", "markdown"))
        else:
            return self._raw(start, body)
        return True

    def _raw(self, start: int, body: str) -> bool:
        if body.startswith("<!--"):
            return self._until(start + len("<!--"), "-->", "comment")
        if element := _RAW_ELEMENT.match(body):
            return f"</{element[1]}>" not in body and self._until(start, f"</{element[1]}>", None)
        if body.startswith("$$") and "$$" not in body[2:]:
            return self._until(start + 2, "$$", "maths")
        if body == "\\[":
            return self._until(start + 2, "\\]", "maths")
        environment = _ENVIRONMENT.match(body)
        return environment is not None and self._until(start, f"\\end{{{environment[1]}}}", "maths")

    def _until(self, start: int, closer: str, kind: Kind | None) -> bool:
        """Pass over all up to `closer`, blank lines too."""
        stop = -1 if closer in self.never_closed or len(self.never_closed) > _DEEPEST else self.text.find(closer, start)
        if stop < 0:
            self.never_closed.add(closer)
            return False
        self._close()
        if kind:
            self.done.append(Block(start, stop, kind, "markdown"))
        self.resume = stop + len(closer)
        self.zone = "html"
        return True

    def _open_fence(self, match: re.Match[str], start: int, end: int, indent: int, quoted: bool) -> None:
        self._close()
        name = match[2] or ("math" if match.string[match.end() :] == "math" else "")
        kind = directive_content(name) if name and name != "eval-rst" else None
        fence = _Fence(match[1], kind, start if kind == "directive" else end, name == "eval-rst", quoted, indent)
        # `{python}` and the like open code in other dialects, so an unknown name in backticks is literal.
        if kind == "prose" or (kind == "roles" and (match[1][0] == ":" or "-" in name)):
            if has_prose_argument(name):
                self._single(start + match.end(), end)
            self.directives.append(fence._replace(zone=DIRECTIVE_ZONES.get(name, "")))
            self.in_options = True
        else:
            self.done += code_caption(name, self.text, end, "markdown")
            self.literal = fence._replace(kind=None) if kind == "roles" else fence

    def _single(self, start: int, end: int, zone: Zone = "") -> None:
        self._close()
        self.first, self.last = start, end
        self._close(zone)

    def _close(self, zone: Zone | None = None) -> None:
        if self.first >= 0:
            unknown = self.directives and any(fence.kind == "roles" for fence in self.directives[-_DEEPEST:])
            kind: Kind = "roles" if unknown else "prose"
            zone = (self.directives and self.directives[-1].zone) or (self.zone if zone is None else zone)
            self.done.append(Block(self.first, self.last, kind, "markdown", zone))
            self.first = -1


def _closes(fence: _Fence, body: str) -> bool:
    return body.startswith(fence.marker) and not body.strip(fence.marker[0])
