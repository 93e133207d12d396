"""The text of some inlines as their reader sees it."""

import re
from bisect import bisect_right

from qtymark.base.prose import OPAQUE, Prose, Setting, Span, masked, raised
from qtymark.pandoc.tree import EMPHASES, SPACES, TYPESET, WRAPPERS, Node, inner, language_of, node, text_of, words
from qtymark.typeset.runs import Runs

_QUOTES = {"SingleQuote": ("‘", "’"), "DoubleQuote": ("“", "”")}
_CODE_TAG = re.compile(r"<(/?)(?:code|kbd|samp|tt|var)\b", re.IGNORECASE)


class InlineProse:
    def __init__(self, inlines: list[Node], setting: Setting) -> None:
        self._pieces: list[str] = []
        self._starts = [0]
        # For each piece: the list that holds its inline, and its index there.
        self._homes: list[tuple[list[Node], int]] = []
        self._italic: list[Span] = []
        self._formulas: list[tuple[int, str]] = []
        self._is_in_code = False
        self._read(inlines)
        text = masked("".join(self._pieces))
        self.prose = Prose(text, setting, tuple(self._italic), tuple(self._formulas))

    def typeset(self, start: int, end: int, runs: Runs) -> None:
        """Put runs in place of a stretch, unless markup cuts it. Calls must go from the last stretch to the first."""
        first, last = (bisect_right(self._starts, offset) - 1 for offset in (start, end - 1))
        (siblings, left), (last_siblings, right) = self._homes[first], self._homes[last]
        head, tail = self._pieces[first][: start - self._starts[first]], self._pieces[last][end - self._starts[last] :]
        kinds = [inline["t"] for inline in siblings[left : right + 1]]
        if siblings is last_siblings and {"Str", "Superscript", *SPACES}.issuperset(kinds):
            self._pieces[first] = head
            # An empty word keeps the index of what went before.
            siblings[left : right + 1] = [node("Str", head), node(TYPESET, runs), *words(tail)]

    def _read(self, inlines: list[Node]) -> None:
        for index, inline in enumerate(inlines):
            kind, start, home = inline["t"], self._starts[-1], (inlines, index)
            if kind == "Quoted":
                opening, closing = _QUOTES[inline["c"][0]["t"]]
                self._add(opening, home)
                self._read(inner(inline))
                self._add(closing, home)
            elif kind in EMPHASES or (kind in WRAPPERS and not language_of(inline)):
                self._read(inner(inline))
            else:
                self._add(self._shown(inline), home)
            if kind == "Emph":
                self._italic = [*(span for span in self._italic if span.start < start), Span(start, self._starts[-1])]
            elif kind == "Math":
                self._formulas.append((start, inline["c"][1]))

    def _shown(self, inline: Node) -> str:
        kind = inline["t"]
        if kind == "RawInline" and (tag := _CODE_TAG.match(inline["c"][1])):
            self._is_in_code = not tag[1]
        if self._is_in_code:
            return OPAQUE
        if kind == "Str":
            return str(inline["c"])
        return " " if kind in SPACES else raised(text_of(inline)) if kind == "Superscript" else OPAQUE

    def _add(self, text: str, home: tuple[list[Node], int]) -> None:
        self._pieces.append(text)
        self._starts.append(self._starts[-1] + len(text))
        self._homes.append(home)
