"""Builds the passage of a block from the places of its inline markup, whatever the format."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.base.prose import OPAQUE, Prose, Setting, Span, masked, raised
from qtymark.documents.formats.excerpt import Excerpt, Pieces
from qtymark.documents.formats.reading import Formula, Part, Passage, Role

ROLE_NAMES = ("qty", "num", "unit", "spell")
# Sphinx's roles that may give a link its own text.
LINK_ROLES = ("ref", "doc", "term")
_WRAP = re.compile(r"[ \t]*+\n[ \t]*")
# The look behind keeps a long run of spaces from being tried at each of them.
_UNSEEN = re.compile(r"(?P<wrap>(?<![ \t])[ \t]*+\n[ \t]*)|[\u00ad\u200b\u2060\ufeff]")
_LINK_TARGET = re.compile(r"(?<=\S)\s*<[^<>]*>\Z")


class Context(NamedTuple):
    """Where a block stands. In a parsed literal roles are live, but the text is not prose. `heading` is the source of
    the heading above a cell."""

    setting: Setting = "body"
    is_prose: bool = True
    heading: str = ""


class PassageBuilder:
    """Calls come in the order of the source. Whatever no call covers is text."""

    def __init__(self, block: Excerpt, context: Context) -> None:
        self.block = block
        self.context = context
        self.position = 0
        self.parts: list[Part] = []
        self._pieces = Pieces(block)
        self._italic: list[Span] = []
        self._italic_starts: list[int] = []
        self._formulas: list[tuple[int, str]] = []

    def show(self, start: int, end: int, seen: str = OPAQUE) -> None:
        """The reader sees `seen` in place of this stretch."""
        self._copy_up_to(start)
        self._pieces.show(start, end, seen)
        self.position = end

    def italic(self, start: int, end: int, *, opens: bool) -> None:
        """A mark that opens or closes italics."""
        self.show(start, end, "")
        if opens:
            self._italic_starts.append(self._pieces.length)
        elif self._italic_starts:
            self._italic.append(Span(self._italic_starts.pop(), self._pieces.length))

    def formula(self, whole: Span, content: Span) -> None:
        tex = self.block.part(*content)
        self.show(*whole)
        self._formulas.append((self._pieces.length - 1, tex.text))
        self.parts.append(Formula(tex))

    def role(self, name: str, whole: Span, content: Span) -> None:
        text = self.block.text[content.start : content.end]
        target = _LINK_TARGET.search(text) if name in LINK_ROLES else None
        if name == "math":
            self.formula(whole, content)
        elif target:
            self.show(whole.start, content.start)
            self.show(content.start + target.start(), whole.end)
        else:
            if name in ROLE_NAMES:
                self.parts.append(Role(name, self.block.part(*content).rewritten(_WRAP, lambda _: " ")))
            self.show(*whole, raised(text) if name in ("sup", "superscript") else OPAQUE)

    def finish(self, mask: re.Pattern[str] | None = None) -> Iterator[Part]:
        """`mask` matches text that a later step of some host takes for markup."""
        self._copy_up_to(len(self.block.text))
        yield from self.parts
        if self.context.is_prose:
            excerpt = self._pieces.excerpt()
            excerpt.text = masked(excerpt.text, mask)
            italic = tuple(sorted(self._italic))
            yield Passage(excerpt, Prose(excerpt.text, self.context.setting, italic, tuple(self._formulas)))

    def _copy_up_to(self, end: int) -> None:
        for match in _UNSEEN.finditer(self.block.text, self.position, end):
            self._pieces.copy(self.position, match.start())
            self._pieces.show(*match.span(), " " if match["wrap"] else "")
            self.position = match.end()
        self._pieces.copy(self.position, end)
