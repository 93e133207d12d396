"""Runs the rules on the quantities that the scanner finds."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from qtymark.base.findings import Finding
from qtymark.base.prose import Prose
from qtymark.documents.prose.scanner import find_quantities
from qtymark.rules.check import as_finding, check_quantity, repaired
from qtymark.syntax.numbers import may_be_thousands
from qtymark.syntax.tree import Statement
from qtymark.units.profile import Profile

# In prose these only mean that the text was not a quantity after all.
_NOT_A_QUANTITY = ("syntax", "unknown-unit")
_SAME_DIGITS = str.maketrans("23456789", "11111111")


class Sighting(NamedTuple):
    """A quantity in a passage. `role` is the content to typeset it from, if nothing about it is doubtful."""

    start: int
    end: int
    findings: tuple[Finding, ...]
    role: str | None
    # Where the text has several readings: what to write for each.
    choices: tuple[str, ...] = ()


def check_prose(prose: Prose, profile: Profile) -> Iterator[Sighting]:
    text = prose.text
    allowed = profile.options["allow"]
    for start, end, is_whole in find_quantities(text, profile):
        if not any(text.find(name, max(start - len(name) + 1, 0), end + len(name) - 1) >= 0 for name in allowed):
            findings = _findings(text[start:end], profile)
            wanted = is_whole and profile.options["autoformat"]
            yield Sighting(start, end, findings, _as_role(text[start:end], profile) if wanted else None)


def _is_free(statement: Statement | None) -> bool:
    units = statement.units() if statement else []
    first = units[0].factors[0].ref if units else None
    return first is not None and "free" in first.kind.traits


@lru_cache(8192)
def _findings(source: str, profile: Profile) -> tuple[Finding, ...]:
    # Whether a quantity is faulty does not depend on which digits it starts with, and few shapes recur.
    tail = source.lstrip("0123456789.,")
    if not check_quantity(source[: len(source) - len(tail)].translate(_SAME_DIGITS) + tail, "prose", profile).faults:
        return ()
    _, faults, _, parsed = check_quantity(source, "prose", profile)
    if any(fault.rule in _NOT_A_QUANTITY for fault in faults):
        return ()
    if _is_free(parsed):
        # Nothing is asked of bytes or money themselves, but the m2 of zł/m2 is a unit like any other.
        faults = tuple(fault for fault in faults if fault.rule == "flat-exponent")
    found = (
        as_finding(fault, source, repaired(source, "prose", profile, fault) if fault.edits else None, profile)
        for fault in faults
    )
    # Both halves of 10mmx20mm lack a space, and one finding says so.
    return tuple(dict.fromkeys(found))


def _as_role(source: str, profile: Profile) -> str | None:
    content = repaired(source, "prose", profile)
    as_prose = check_quantity(content, "prose", profile)
    statement, faults, _, _ = check_quantity(content, "qty", profile)
    if as_prose.faults or faults or statement is None:
        return None
    for series in statement.series():
        # Typesetting would add a unit to `20-30 kg` or `4 x 100 m`, and would join the numbers of "rows 5 100 m".
        if not all(measure.unit for measure in series.measures):
            return None
    for number, _ in statement.measures():
        typed = content[number.start : number.end]
        spaced = " " in typed.partition(number.marker or "×")[0].strip() and profile.locale.marker != ","
        if spaced or (number.marker != profile.locale.marker and may_be_thousands(number, content)):
            return None
    return content
