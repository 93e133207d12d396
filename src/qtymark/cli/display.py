"""Prints the findings of `qtymark check`, and its summary."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TextIO

from qtymark.base.findings import Finding
from qtymark.base.version import VERSION
from qtymark.cli.excerpts import Excerpt, describe
from qtymark.cli.terminal import counted
from qtymark.documents.reports import github_report, json_report, printable, sarif_report
from qtymark.documents.word import is_word_file
from qtymark.rules import RULES

# From this many findings on, the list no longer fits a screen, and a summary by rule follows it.
_MANY = 20


class Display:
    def __init__(self, form: str, stream: TextIO, *, statistics: bool) -> None:
        self.form = form
        self.stream = stream
        self.statistics = statistics
        self.counts: Counter[str] = Counter()
        self.checked = self.refused = self.fixed = 0
        self._in_word = 0
        self._fixable: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        self._kept: list[Finding] = []

    def show(self, finding: Finding, excerpt: Excerpt | None) -> None:
        self.counts[finding.rule] += 1
        self._in_word += is_word_file(finding.path or "")
        self._fixable[finding.rule] += finding.safe
        self._examples.setdefault(finding.rule, finding.text)
        if self.form != "text":
            self._kept.append(finding)
        elif not self.statistics:
            self.stream.write(describe(finding, excerpt, self.stream))

    @property
    def _has_text_findings(self) -> bool:
        """A Word file is never fixed, only reviewed."""
        return self.counts.total() > self._in_word

    def tell(self, lines: Iterable[str]) -> None:
        """Print what is no finding. Machine formats keep their stream to themselves."""
        for line in lines:
            print(printable(line), file=self.stream if self.form == "text" else sys.stderr)

    def finish_diff(self) -> None:
        if self.form == "text":
            self.tell([self._sentence([f"{counted(self.fixed, 'quantity', 'quantities')} would be fixed"])])

    def finish(self, *, accepted: int, has_baseline: bool, did_fix: bool, did_review: bool) -> None:
        if self.statistics:
            self.tell(f"{count:6}  {rule}" for rule, count in self.counts.most_common())
        if self.form != "text":
            self.stream.write(self._report())
            return
        are_many = self.counts.total() >= _MANY and not self.statistics
        if are_many:
            self.tell(self._by_rule())
        self.tell([self._summary(accepted, did_fix=did_fix)])
        if are_many and not did_review:
            self.tell(self._next_steps(has_baseline=has_baseline, did_fix=did_fix))

    def _report(self) -> str:
        if self.form == "sarif":
            return sarif_report(self._kept, {name: rule.explanation for name, rule in RULES.items()}, VERSION)
        return json_report(self._kept) if self.form == "json" else github_report(self._kept)

    def _by_rule(self) -> Iterator[str]:
        yield from ("", f"{'findings':>8}  {'safe fix':>8}  {'rule':24}  first")
        for rule, count in self.counts.most_common():
            yield f"{count:8}  {self._fixable[rule]:8}  {rule:24}  {' '.join(self._examples[rule].split()):.36}"
        yield ""

    def _summary(self, accepted: int, *, did_fix: bool) -> str:
        total, fixable = self.counts.total(), self._fixable.total()
        noun = "new finding" if accepted else "finding"
        parts = [counted(total, noun) if total else f"no {noun}s"]
        if self.fixed:
            parts = [
                f"fixed {counted(self.fixed, 'quantity', 'quantities')}",
                f"{parts[0]} left" if total else parts[0],
            ]
        if fixable and not did_fix:
            parts.append(f"{fixable} with a safe fix ({'--fix' if self._has_text_findings else '--review'})")
        if accepted:
            parts.append(f"{accepted} in the baseline")
        summary = self._sentence(parts)
        if fixable and did_fix:
            summary += f" Skipped {counted(fixable, 'safe fix', 'safe fixes')} that could not be written."
        return summary

    def _sentence(self, parts: list[str]) -> str:
        outcome = f"Checked {counted(self.checked, 'file')}: {', '.join(parts)}."
        if not self.refused:
            return outcome
        refused = f"{counted(self.refused, 'file')} could not be checked."
        return f"{outcome} {refused}" if self.checked else refused

    def _next_steps(self, *, has_baseline: bool, did_fix: bool) -> Iterator[str]:
        [(commonest, _)] = self.counts.most_common(1)
        yield "Next, run again with:"
        if self._in_word:
            yield "  --review OUT.docx to get a copy of a Word file with comments and tracked changes"
        if self._has_text_findings and self._fixable.total() and not did_fix:
            yield "  --fix             to make the safe fixes; --diff shows them first"
        if self._has_text_findings:
            yield "  --interactive     to choose among the other fixes"
        yield f"  --ignore RULE     to turn a rule off; qtymark rule {commonest} explains the commonest"
        if not has_baseline:
            yield "  --write-baseline  to accept these findings, so that the command and builds report only new ones"
