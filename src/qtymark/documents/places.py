"""Gives an exact place to findings that a host's own parser came upon.

Hosts know a role's paragraph at best, and Python-Markdown knows no lines at all. So each finding is matched
with its twin among those that a reading of the source gives.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from qtymark.base.findings import Finding
from qtymark.base.prose import Span
from qtymark.documents.document import Document, Spot


class Hint(NamedTuple):
    """The lines on which the host believes the finding to be."""

    first: int = 1
    last: int = 1 << 30


ANYWHERE = Hint()


def _key(finding: Finding, in_prose: bool) -> tuple[str, str, str]:
    return finding.rule, finding.message, "" if in_prose else " ".join(finding.text.split())


class Locator:
    def __init__(self, page: Document, *, prose: bool = False) -> None:
        self.page = page
        self.prose = prose
        self._searched: dict[tuple[str, str, str], int] = {}

    @cached_property
    def _twins(self) -> dict[tuple[str, str, str], list[Spot]]:
        twins: dict[tuple[str, str, str], list[Spot]] = {}
        for spot in self.page.all_spots(prose=self.prose, markup=True) if self.page.source.syntax != "text" else ():
            twins.setdefault(_key(spot.finding, spot.in_prose), []).append(spot)
        return twins

    def place(self, findings: Iterable[Finding], hint: Hint = ANYWHERE, *, in_prose: bool = False) -> list[Finding]:
        """The findings in place, less those that the page silences."""
        spots = (self.page.placed(self._spot(finding, hint, in_prose)) for finding in findings)
        return [spot.finding for spot in spots if spot]

    def has_twin(self, finding: Finding) -> bool:
        return bool(self._twins.get(_key(finding, in_prose=False)))

    def line_of(self, text: str, hint: Hint) -> int:
        """The line of the next piece of prose that reads so."""
        span = self._search(("", "", text), text, self._window(hint), is_role=False)
        return self.page.source.line_of(span.start) if span else hint.first + 1

    def _window(self, hint: Hint) -> Span:
        document = self.page.source
        return Span(document.line_span(max(hint.first, 1)).start, document.line_span(hint.last).end)

    def _spot(self, finding: Finding, hint: Hint, in_prose: bool) -> Spot:
        document = self.page.source
        near = self._window(hint)
        key = _key(finding, in_prose)
        twins = self._twins.get(key, [])
        for window in (near, Span(0, len(document.text))):
            index = bisect_left(twins, window.start, key=lambda spot: spot.span.start)
            if index < len(twins) and twins[index].span.start <= window.end:
                twin = twins.pop(index)
                self._searched[key] = twin.span.end
                return twin
            if span := self._search(key, finding.text, window, is_role=not in_prose and finding.text[:1] != "\\"):
                return Spot(finding, span)
        return Spot(finding, Span(near.start, near.start))

    def _search(self, key: tuple[str, str, str], text: str, window: Span, *, is_role: bool) -> Span | None:
        """Find the text itself, where the reading of the source passed over it."""
        words = r"\s+".join(map(re.escape, text[:200].split()))
        pattern = re.compile(f"(?<=`){words}(?=`)" if is_role else words)
        for start in (max(window.start, self._searched.get(key, 0)), window.start):
            if match := pattern.search(self.page.source.text, start, window.end):
                self._searched[key] = match.end()
                return Span(*match.span())
        return None


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    """Sorted by place, and once each: a substitution or an included file may be read many times."""
    return sorted(dict.fromkeys(findings), key=lambda finding: (finding.path or "", finding.line, finding.column))


def as_warnings(findings: Iterable[Finding]) -> list[Finding]:
    """One warning for each quantity: the first finding, whose message goes on with the others."""
    warnings = []
    for _, together in groupby(findings, lambda finding: (*finding[:5], finding.text)):
        first, *others = together
        cited = "; ".join([first.cited_message, *(other.cited_message for other in others)])
        warnings.append(first._replace(message=cited, provision="") if others else first)
    return warnings
