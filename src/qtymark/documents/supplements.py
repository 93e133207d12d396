"""A value in brackets after a role's own, as in `207 kPa (30 psi)`. Its unit need not be legal."""

import re
from typing import NamedTuple

from qtymark.base.findings import Fault
from qtymark.rules.check import Mode, check_quantity
from qtymark.rules.safety import OF_LEGALITY
from qtymark.syntax.sharing import share_units
from qtymark.syntax.tree import Statement
from qtymark.units.profile import Profile

_BRACKETED = re.compile(r"(.*\S)\s+\(([^()]+)\)\s*")


class Supplemented(NamedTuple):
    """`faults` say that the two values differ."""

    source: str
    supplement: Statement
    faults: tuple[Fault, ...]


def split_supplement(source: str, mode: Mode, profile: Profile) -> Supplemented | None:
    """None unless both parts are read, the second has no fault but its unit, and they have one dimension."""
    match = _BRACKETED.fullmatch(source)
    if match is None or check_quantity(match[1], mode, profile).statement is None:
        return None
    second, both = (check_quantity(text, mode, profile) for text in (match[2], f"{match[1]} ≈ {match[2]}"))
    if not (second.statement and both.statement and second.statement.units()) or second.statement.relations:
        return None
    if any(fault.rule not in OF_LEGALITY for fault in second.faults):
        return None
    unequal = tuple(fault._replace(edits=()) for fault in both.faults if fault.rule == "unequal")
    return Supplemented(match[1], share_units(second.statement), unequal)
