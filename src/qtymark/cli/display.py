"""Prints the findings of `qtymark check`."""

import os
import sys
import unicodedata
from collections import Counter
from typing import TextIO

from qtymark.base.findings import Finding
from qtymark.base.version import VERSION
from qtymark.rules import RULES

_BOLD, _RED, _DIM = "1", "1;31", "2"
# A document must not be able to steer the terminal.
_PRINTABLE = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ")


class Display:
    def __init__(self, form: str, stream: TextIO, *, statistics: bool) -> None:
        self.form = form
        self.stream = stream
        self.statistics = statistics
        self.counts: Counter[str] = Counter()
        self.fixed = 0
        self._fixable = 0
        self._kept: list[Finding] = []
        self._coloured = not os.environ.get("NO_COLOR") and (stream.isatty() or bool(os.environ.get("FORCE_COLOR")))

    def _paint(self, text: str, colour: str) -> str:
        return f"\033[{colour}m{text}\033[0m" if self._coloured else text

    def show(self, finding: Finding, excerpt: str, first_column: int) -> None:
        self.counts[finding.rule] += 1
        self._fixable += finding.safe
        if self.form != "text":
            self._kept.append(finding)
        elif not self.statistics:
            place = self._paint(f"{finding.path}:{finding.line}:{finding.column}:", _BOLD)
            tag = self._paint(f"[qtymark.{finding.rule}]", _DIM)
            lines = [f"{place} {finding.cited_message.translate(_PRINTABLE)} {tag}"]
            if excerpt:
                start = finding.column - first_column
                end = finding.end_column - first_column if finding.end_line == finding.line else len(excerpt)
                caret = self._paint("^" * max(_width(excerpt[start:end]), 1), _RED)
                lines += [
                    f"    {excerpt.translate(_PRINTABLE)}",
                    f"    {' ' * _width(excerpt[:start])}{caret}",
                ]
            self.stream.write("\n".join(lines) + "\n")

    def finish(self, files: int, *, would_fix: bool, did_fix: bool) -> None:
        if self.form != "text" and not would_fix:
            self.stream.write(self._report())
        # Machine formats keep their stream to themselves.
        stream = self.stream if self.form == "text" else sys.stderr
        if self.statistics:
            stream.writelines(f"{count:6}  {rule}\n" for rule, count in self.counts.most_common())
        if self.form == "text":
            stream.write(self._summary(files, would_fix=would_fix, did_fix=did_fix) + "\n")

    def _report(self) -> str:
        from qtymark.documents import reports

        if self.form == "sarif":
            return reports.sarif_report(self._kept, {name: rule.explanation for name, rule in RULES.items()}, VERSION)
        return reports.json_report(self._kept) if self.form == "json" else reports.github_report(self._kept)

    def _summary(self, files: int, *, would_fix: bool, did_fix: bool) -> str:
        checked = f"Checked {_counted(files, 'file')}"
        if would_fix:
            return f"{checked}: {_counted(self.fixed, 'quantity', 'quantities')} would be fixed."
        total = self.counts.total()
        parts = [f"fixed {_counted(self.fixed, 'quantity', 'quantities')}"] if self.fixed else []
        parts.append(_counted(total, "finding") + " left" * bool(self.fixed) if total else "no findings")
        parts += [f"{self._fixable} with a safe fix (--fix)"] if self._fixable and not did_fix else []
        skipped = (
            f" Skipped {_counted(self._fixable, 'safe fix', 'safe fixes')} that the markup or the encoding cannot take."
        )
        return f"{checked}: {', '.join(parts)}.{skipped * (did_fix and self._fixable > 0)}"


def _counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
