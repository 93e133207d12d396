"""Comments that switch rules off for a line, a block or a file."""

import re
from bisect import bisect_right
from collections.abc import Iterable

from qtymark.base.errors import OptionError
from qtymark.base.findings import Finding
from qtymark.documents.formats.source import Order, Source
from qtymark.documents.options import check_rule_names

COMMANDS = ("disable", "enable", "disable-line", "disable-next-line", "disable-file")
_TO_NEXT_TEXT = re.compile(r"[^\r\n]*\s*")


class Switches:
    def __init__(self, document: Source, ignored: frozenset[str] = frozenset()) -> None:
        self.document = document
        self._in_file = set(ignored)
        self._on_line: dict[int, set[str]] = {}
        # From each of these lines on: the rules that are off, and those that are on again under "all".
        self._starts = [0]
        self._states: list[tuple[frozenset[str], frozenset[str]]] = [(frozenset(), frozenset())]

    def obey(self, order: Order) -> None:
        command, *names = order.text.replace(",", " ").split() or [""]
        if command not in COMMANDS:
            raise OptionError(f'unknown command "{command}"; write name=value, or one of {", ".join(COMMANDS)}')
        check_rule_names(names)
        rules = frozenset(names or ["all"])
        line = self.document.line_of(order.span.start)
        off, on = self._states[-1]
        if command == "disable-file":
            self._in_file |= rules
        elif command in ("disable", "enable"):
            self._starts.append(line)
            cleared = (frozenset(), frozenset()) if "all" in rules else (off, on)
            self._states.append(
                (cleared[0] | rules, cleared[1] - rules)
                if command == "disable"
                else (cleared[0] - rules, cleared[1] | rules)
            )
        else:
            if command == "disable-next-line" and (gap := _TO_NEXT_TEXT.match(self.document.text, order.span.end)):
                line = self.document.line_of(gap.end())
            self._on_line.setdefault(line, set()).update(rules)

    def silences_any(self, findings: Iterable[Finding], line: int) -> bool:
        """True where the author has asked for a quantity to be left alone, so autoformat does too."""
        return any(self.silences(rule, line) for rule in ("all", *(finding.rule for finding in findings)))

    def silences(self, rule: str, line: int) -> bool:
        off, on = self._states[bisect_right(self._starts, line) - 1]
        named = self._in_file | self._on_line.get(line, set())
        return rule in named or "all" in named or rule in off or ("all" in off and rule not in on)
