"""Comments that switch rules off for a line, a stretch or a file."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from qtymark.base.errors import OptionError
from qtymark.base.findings import Finding
from qtymark.base.prose import Span
from qtymark.documents.formats.source import Source
from qtymark.documents.options import check_rule_names

COMMANDS = ("disable", "enable", "disable-line", "disable-next-line", "disable-file")
# In a notebook a blank line is `"\n",`.
_TO_NEXT_TEXT = re.compile(r'[^\r\n]*(?:[\s",]|\\n)*')


class _State(NamedTuple):
    """From `line` on: the comment that turned each rule off, and the rules that are on again under "all"."""

    line: int
    off: dict[str, Span]
    on: frozenset[str]


class Switches:
    def __init__(self, source: Source, ignored: frozenset[str] = frozenset()) -> None:
        self.source = source
        self._ignored = ignored
        self._in_file: dict[str, Span] = {}
        self._on_line: dict[int, dict[str, Span]] = {}
        self._states = [_State(0, {}, frozenset())]
        # The comments that have silenced nothing so far.
        self.unused: set[Span] = set()

    @property
    def are_in_use(self) -> bool:
        return bool(self._ignored or self._in_file or self._on_line or self._states[1:])

    def obey(self, order: str, span: Span) -> None:
        """`order` is what follows `qtymark:` in a comment. Calls come in the order of the source."""
        command, *names = order.replace(",", " ").split() or [""]
        if command not in COMMANDS:
            raise OptionError(f'unknown command "{command}"; write name=value, or one of {", ".join(COMMANDS)}')
        check_rule_names(names)
        rules = dict.fromkeys(names or ["all"], span)
        line = self.source.line_of(span.start)
        _, off, on = _State(line, {}, frozenset()) if "all" in rules else self._states[-1]
        if command == "enable":
            self._states.append(_State(line, {rule: off[rule] for rule in off.keys() - rules}, on.union(rules)))
            return
        self.unused.add(span)
        if command == "disable":
            self._states.append(_State(line, off | rules, on.difference(rules)))
        elif command == "disable-file":
            self._in_file |= rules
        else:
            if command == "disable-next-line" and (gap := _TO_NEXT_TEXT.match(self.source.text, span.end)):
                line = self.source.line_of(gap.end())
            self._on_line.setdefault(line, {}).update(rules)

    def silences_any(self, findings: Iterable[Finding], line: int) -> bool:
        """True where the author has asked for a quantity to be left alone, so autoformat does too."""
        return any(self.silences(rule, line) for rule in ("all", *(finding.rule for finding in findings)))

    def silences(self, rule: str, line: int) -> bool:
        state = self._states[bisect_right(self._states, line, key=lambda state: state.line) - 1]
        in_stretch = {} if rule in state.on else state.off
        for switched in (self._on_line.get(line, {}), in_stretch, self._in_file):
            if comment := switched.get(rule) or switched.get("all"):
                self.unused.discard(comment)
                return True
        return rule in self._ignored or "all" in self._ignored
