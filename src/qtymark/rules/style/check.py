"""Runs the rules of style that are on. Prose comes through here once the scanner has found its quantities."""

from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from qtymark.base.findings import Fault, Finding, apply_edits
from qtymark.base.prose import OPAQUE, Prose, Span
from qtymark.rules import RULES
from qtymark.rules.check import Context, advise, as_finding, check_quantity
from qtymark.rules.style.patterns import compiled
from qtymark.rules.style.sentence import SENTENCE_CHECKS, Lapse, Quantity, Sentence, SentenceCheck
from qtymark.units.profile import Profile


class StyleFinding(NamedTuple):
    """A finding whose `text` is `prose.text[start:end]`."""

    start: int
    end: int
    finding: Finding


def check_style(
    prose: Prose, quantities: Sequence[Span], profile: Profile, doubtful: Container[Span] = ()
) -> Iterator[StyleFinding]:
    """The findings of style in one paragraph. `quantities` are in order, and need not be faulty. Those that are
    `doubtful` may be something else, so no fix of them is safe."""
    checks = _checks_on(profile)
    if not checks:
        return
    sentence = Sentence(prose, _parsed(prose.text, quantities, profile), profile)
    for name, check in checks:
        for whole, lapses in _by_stretch(sentence, check.search(sentence)).items():
            text = prose.text[whole.start : whole.end]
            if OPAQUE not in text:
                context = Context(any(Span(each.start, each.end) in doubtful for each in sentence.touching(*whole)))
                for finding in _findings(text, sentence.fault(name, lapses, whole), context, profile):
                    yield StyleFinding(*whole, finding)


def _findings(text: str, fault: Fault, context: Context, profile: Profile) -> list[Finding]:
    if any(map(str.isdigit, text)):
        return [advice.finding for advice in advise(text, "prose", profile, context, faults=[fault])]
    # Words are not mended as a quantity would be: the "mass" of "per mass" is no plural of mas.
    suggestion = apply_edits(text, fault.edits) if fault.edits else None
    return [as_finding(fault._replace(safe=False), text, suggestion, profile)]


def may_break_style(source: str, profile: Profile) -> bool:
    """False only if no rule of style that is on can fire in the prose of some unparsed source."""
    return any(compiled(check.hint, profile.language).search(source) for _, check in _checks_on(profile))


@lru_cache(256)
def _checks_on(profile: Profile) -> tuple[tuple[str, SentenceCheck], ...]:
    on = (rule for rule in RULES.values() if rule.check in SENTENCE_CHECKS and profile.is_on(rule.name))
    return tuple((rule.name, SENTENCE_CHECKS[rule.check]) for rule in on)


def _parsed(text: str, spans: Iterable[Span], profile: Profile) -> Iterator[Quantity]:
    for start, end in spans:
        checked = check_quantity(text[start:end], "prose", profile)
        if checked.parsed:
            yield Quantity(start, end, checked.parsed, frozenset(fault.rule for fault in checked.faults))


def _by_stretch(sentence: Sentence, lapses: Iterable[Lapse]) -> dict[Span, list[Lapse]]:
    """Grow each lapse to whole quantities, and gather those that then overlap: one fix mends all of 2 x 3 x 4 m."""
    gathered: list[tuple[Span, list[Lapse]]] = []
    for lapse in sorted(lapses, key=lambda lapse: lapse.start):
        touched = sentence.touching(lapse.start, lapse.end)
        start = min([lapse.start, *(quantity.start for quantity in touched)])
        end = max([lapse.end, *(quantity.end for quantity in touched)])
        if not gathered or gathered[-1][0].end <= start:
            gathered.append((Span(start, end), [lapse]))
        elif gathered[-1][1][-1].end <= lapse.start:
            earlier, together = gathered[-1]
            together.append(lapse)
            gathered[-1] = Span(earlier.start, max(earlier.end, end)), together
    return dict(gathered)
