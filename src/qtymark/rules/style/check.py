"""Runs the rules of style that are on. Prose comes through here once the scanner has found its quantities."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from qtymark.base.findings import Fault, Finding
from qtymark.base.prose import Prose, Span
from qtymark.rules.check import as_finding
from qtymark.rules.style.sentence import SENTENCE_CHECKS, Sentence, SentenceCheck
from qtymark.units.profile import Profile


class StyleFinding(NamedTuple):
    """A finding whose `text` is `prose.text[start:end]`."""

    start: int
    end: int
    finding: Finding


def check_style(prose: Prose, quantities: Sequence[Span], profile: Profile) -> Iterator[StyleFinding]:
    """The findings of style in one paragraph. `quantities` are in order, and need not be faulty."""
    for name, check in _checks_on(profile):
        for lapse in check.search(Sentence(prose, quantities, profile)):
            text = prose.text[lapse.start : lapse.end]
            yield StyleFinding(
                lapse.start, lapse.end, as_finding(Fault(name, lapse.message), text, lapse.right, profile)
            )


def may_break_style(source: str, profile: Profile) -> bool:
    """False only if no rule of style that is on can fire in the prose of some unparsed source."""
    return any(check.hint.search(source) for _, check in _checks_on(profile))


@lru_cache(256)
def _checks_on(profile: Profile) -> tuple[tuple[str, SentenceCheck], ...]:
    return tuple((name, check) for name, check in SENTENCE_CHECKS.items() if profile.is_on(name))
