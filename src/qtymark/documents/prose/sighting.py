"""What a check of prose gives, and how one quantity gets its findings."""

from functools import lru_cache
from typing import NamedTuple

from qtymark.base.findings import Fault, Finding
from qtymark.rules.check import NO_CONTEXT, Advice, Context, Mode, advise, check_quantity
from qtymark.syntax.refs import UnitKind
from qtymark.units.profile import Profile

# In prose these only mean that the text was not a quantity after all.
_NOT_A_QUANTITY = ("syntax", "unknown-unit")
# Nothing else is asked of bytes or money, but the m2 of zł/m2 is a unit like any other, and an edition may ban ppm.
_ASKED_OF_FREE_UNITS = ("flat-exponent", "not-legal")
# So is the sec of MB/sec, where zł/godz. is a price.
_ASKED_OF_DATA = (*_ASKED_OF_FREE_UNITS, "abbreviation")


class Sighting(NamedTuple):
    """A quantity in a passage. `role` is the content to typeset it from, if nothing about it is doubtful."""

    start: int
    end: int
    findings: tuple[Finding, ...]
    role: str | None
    # Where the text has several readings: what to write for each.
    choices: tuple[str, ...] = ()


def faults_of(source: str, profile: Profile, mode: Mode = "prose") -> tuple[Fault, ...]:
    """The faults that are worth a warning in text that nobody marked as a quantity."""
    checked = check_quantity(source, mode, profile)
    if any(fault.rule in _NOT_A_QUANTITY for fault in checked.faults):
        return ()
    units = checked.parsed.units() if checked.parsed and checked.faults else []
    first = units[0].factors[0].ref if units else None
    if first is not None and "free" in first.kind.traits and not _is_measure(first.kind):
        asked = _ASKED_OF_DATA if "binary" in first.kind.traits else _ASKED_OF_FREE_UNITS
        return tuple(fault for fault in checked.faults if fault.rule in asked)
    return checked.faults


def _is_measure(kind: UnitKind) -> bool:
    """dBm and ppm are in no edition, but are written as units are."""
    return "level" in kind.traits or kind.id.startswith("part-per-")


@lru_cache(8192)
def advice_on(source: str, profile: Profile, context: Context = NO_CONTEXT, mode: Mode = "prose") -> tuple[Advice, ...]:
    """The findings of one quantity, each with its readings."""
    faults = faults_of(source, profile, mode)
    return advise(source, mode, profile, context, faults) if faults else ()


def is_allowed(text: str, start: int, end: int, profile: Profile) -> bool:
    """True if a name in the option `allow` overlaps the stretch."""
    names = profile.options["allow"]
    return any(text.find(name, max(start - len(name) + 1, 0), end + len(name) - 1) >= 0 for name in names)
