"""Cuts reST into blocks, line by line."""

import re
from collections.abc import Iterator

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

_BULLETS = re.compile(r"(?:(?:[-*+•]|(?:[0-9]{1,4}|#|[a-z])[.)]) +){1,6}|\| ")
_DIRECTIVE = re.compile(r"\.\. +(?:\|[^|]+\| +)?([\w.+-]+(?::[\w.+-]+)*) ?::(?: +|$)")
_FOOTNOTE = re.compile(r"\.\. +\[[^\]]+\] +")
_FIELD = re.compile(r":((?:[^:`\\]|\\.){1,200}):(?: +|$)")
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1+ *$")
_SIMPLE_BORDER = re.compile(r"=+(?: +=+)+ *$")
_GRID_BORDER = re.compile(r"\+[-=][-=+]*\+ *$")
_FENCE = re.compile(r"```[\w+#-]+[^`]*$")
_CELL = re.compile(r"[^|]+")
_SUBSTITUTION = re.compile(r"(?<![^\W_])\|(?=[^\s|])[^|]{1,80}(?<=\S)\|")
_SIMPLE_CELL = re.compile(r"\S+(?: \S+)*")
# These last past a blank line and an unindented paragraph.
_LASTING = re.compile("= +=|```")
_MARKUP_STARTS = frozenset("!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~•0123456789")


def rst_blocks(text: str, start: int, end: int, marks: list[int] | None = None) -> Iterator[Block]:
    if marks is not None:
        marks = sorted([*marks, *(match.start() for match in _LASTING.finditer(text, start, end))])
    return cut(text, start, end, _Cutter(text), marks)


class _Cutter:
    def __init__(self, text: str) -> None:
        self.text = text
        self.done: list[Block] = []
        # The open paragraph, and the indentation of its text.
        self.first = self.last = -1
        self.margin = 0
        # Lines deeper than `skip_margin` are not prose. They form one block of `skip_kind`, if it is set.
        self.skip_margin: int | None = None
        self.skip_kind: Kind | None = None
        self.skip_first = self.skip_last = 0
        self.directives: list[tuple[int, Kind, Zone]] = []
        self.in_options = self.in_doctest = self.in_simple_table = self.in_grid_code = False
        self.after_border = self.in_fence = False
        self.grid_border = ""
        self.at_top = True

    def feed(self, offset: int, line: str) -> None:
        body = line.lstrip()
        if not body:
            self._blank()
            return
        column = len(line) - len(body)
        indent = len(line[:column].expandtabs()) if "\t" in line else column
        if self.skip_margin is not None:
            if indent > self.skip_margin:
                self.skip_last = offset + len(line)
                return
            self._end_skip()
        while self.directives and indent <= self.directives[-1][0]:
            self._close()
            self.directives.pop()
            self.in_options = False
        if body.startswith("```") and (self.in_fence or _FENCE.match(body)):
            # Some projects write Markdown's fences in reST, and convert them as they build.
            self._close()
            self.in_fence = not self.in_fence
            return
        if self.in_doctest or self.in_fence:
            return
        self.after_border = False
        if self.in_simple_table or body[0] in _MARKUP_STARTS or body[1:3] in (". ", ") "):
            self._marked(offset + column, body.rstrip(), indent)
        else:
            self._text(offset + column, offset + len(line), indent)

    def is_at_rest(self) -> bool:
        # Until the first text, a field list is the page's metadata.
        return not (self.in_simple_table or self.in_fence or self.at_top or self.skip_kind)

    def finish(self) -> None:
        self._close()
        self._end_skip()

    def _blank(self) -> None:
        if self.first >= 0:
            literal = self.text[max(self.first, self.last - 80) : self.last].rstrip().endswith("::")
            self._close()
            if literal:
                self._skip(self.margin, None, 0, 0)
        self.in_options = self.in_doctest = False
        self.grid_border = ""
        self.in_simple_table = self.in_simple_table and not self.after_border

    def _text(self, start: int, end: int, indent: int, *, hanging: bool = False) -> None:
        self.at_top = False
        if self.first >= 0 and indent != self.margin and self.margin >= 0:
            self._close()
        if self.first < 0:
            self.first = start
        # The body of a field may go on at any indentation.
        self.last, self.margin = end, -1 if hanging else indent

    def _marked(self, start: int, body: str, indent: int) -> None:
        end = start + len(body)
        if self._table_line(start, body) or self._adornment(body):
            return
        if self.first < 0 or indent != self.margin:
            if bullets := _BULLETS.match(body):
                self._close()
                start, body, indent = start + bullets.end(), body[bullets.end() :], indent + bullets.end()
            if body.startswith((".. ", "__ ")) or body == "..":
                self._explicit(start, body, indent)
                return
            if body.startswith(">>>"):
                self._close()
                self.in_doctest = True
                return
            if field := _FIELD.match(body):
                self._field(start, end, field, indent)
                return
        self._text(start, end, indent)

    def _field(self, start: int, end: int, field: re.Match[str], indent: int) -> None:
        self._close()
        if self.at_top:
            self._skip(indent, "metadata", start, end)
        elif self.in_options and field[1] not in PROSE_OPTIONS:
            self._skip(indent, None, 0, 0)
        else:
            self._text(start + field.end(), end, indent, hanging=True)
            self.margin = indent if self.text.endswith("::", 0, end) else -1

    def _explicit(self, start: int, body: str, indent: int) -> None:
        self._close()
        end = start + len(body)
        if footnote := _FOOTNOTE.match(body):
            self._text(start + footnote.end(), end, indent + 3)
        elif (directive := _DIRECTIVE.match(body)) is None:
            self._skip(indent, "comment", start + 2, end)
        elif (kind := directive_content(directive[1])) in ("prose", "roles"):
            outer = self.directives[-1][1] if self.directives else "prose"
            if has_prose_argument(directive[1]) and start + directive.end() < end:
                self._text(start + directive.end(), end, indent, hanging=True)
            self.directives.append(
                (indent, "prose" if kind == outer == "prose" else "roles", DIRECTIVE_ZONES.get(directive[1], ""))
            )
            self.in_options, self.at_top = True, False
        else:
            self.done += code_caption(directive[1], self.text, end, "rst")
            self._skip(indent, kind, start if kind == "directive" else start + directive.end(), end)

    def _adornment(self, body: str) -> bool:
        if body == ".." or body == "::" or not _ADORNMENT.match(body):
            return False
        single_line = self.first >= 0 and self.text.find("\n", self.first, self.last) < 0
        self._close("title" if single_line else "")
        self.at_top = False
        return True

    def _table_line(self, start: int, body: str) -> bool:
        if _SIMPLE_BORDER.match(body):
            self._close()
            self.after_border, self.in_simple_table = self.in_simple_table, True
        elif _GRID_BORDER.match(body):
            self._close()
            self.grid_border, self.in_grid_code = body, False
        elif self.in_simple_table:
            self._cells(start, body, _SIMPLE_CELL, "simple")
        elif self.grid_border and body[0] in "|+" and body[-1] in "|+":
            self._cells(start, _without_substitutions(body, self.grid_border), _CELL, "grid")
            self.in_grid_code = self.in_grid_code or "::" in body
        else:
            return False
        return True

    def _cells(self, start: int, body: str, cell: re.Pattern[str], zone: Zone) -> None:
        # One cell of a grid may hold a code block, or a literal that wraps; such rows are not read as prose.
        doubtful = zone == "grid" and (self.in_grid_code or "::" in body)
        for match in cell.finditer(body):
            unsure = doubtful or match[0].count("``") % 2 == 1
            self._emit(start + match.start(), start + match.end(), zone, roles_only=unsure)

    def _emit(self, start: int, end: int, zone: Zone, *, roles_only: bool = False) -> None:
        _, kind, outer_zone = self.directives[-1] if self.directives else (0, "prose", "")
        self.done.append(Block(start, end, "roles" if roles_only else kind, "rst", zone or outer_zone))

    def _close(self, zone: Zone = "") -> None:
        if self.first >= 0:
            self._emit(self.first, self.last, zone)
            self.first = -1

    def _skip(self, margin: int, kind: Kind | None, start: int, end: int) -> None:
        self.skip_margin, self.skip_kind, self.skip_first, self.skip_last = max(margin, 0), kind, start, end

    def _end_skip(self) -> None:
        if self.skip_margin is not None and self.skip_kind:
            self.done.append(Block(self.skip_first, self.skip_last, self.skip_kind, "rst"))
        self.skip_margin = self.skip_kind = None


def _without_substitutions(row: str, border: str) -> str:
    """Blot out each `|name|` of a grid's row, whose bars are not those of the cells."""
    return _SUBSTITUTION.sub(
        lambda found: found[0] if border.startswith("+", found.start()) else "_" * len(found[0]), row
    )
