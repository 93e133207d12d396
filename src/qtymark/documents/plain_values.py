"""A short cut for the commonest role: plain digits and one unit, which is checked and typeset once.

tests/test_properties.py holds its result equal to that of the whole way.
"""

import re
from functools import lru_cache

from qtymark.base.characters import MINUS
from qtymark.rules.check import flawless
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Number, Series
from qtymark.typeset.numbers import digits_run, fraction_text, integer_text
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.units import merged, touches_number, unit_runs
from qtymark.units.profile import Profile

_PLAIN_VALUE = re.compile(r"(-?)([0-9]{1,30})(?:([.,])([0-9]{1,30}))?( ?[^ 0-9.,(\[\\~][^\[\\~]{0,40})")
_ANY_DIGITS = "5"


def plain_value(content: str, profile: Profile) -> tuple[Runs, tuple[UnitRef, ...]] | None:
    """The runs and units of a value with no fault. None if the role has to go the whole way."""
    match = _PLAIN_VALUE.fullmatch(content)
    if match is None or profile.computes or profile.options["labels"]:
        return None
    sign, integer, marker, fraction, tail = match.groups("")
    may_be_thousands = len(fraction) == 3 and marker not in profile.decimal_markers
    unit = None if may_be_thousands else _flawless_unit(tail, profile)
    if unit is None:
        return None
    number = Number(sign and MINUS, integer, fraction)
    digits = digits_run(integer_text(number, profile) + fraction_text(number, profile))
    runs, refs = unit
    return (Run("value", "", (merged([digits, *runs]),)),), refs


@lru_cache(2048)
def _flawless_unit(tail: str, profile: Profile) -> tuple[Runs, tuple[UnitRef, ...]] | None:
    """What is printed after the digits, if `tail` is a unit in symbols and nothing else."""
    statement = flawless(_ANY_DIGITS + tail, profile)
    if statement is None:
        return None
    term, *other_terms = statement.terms
    if other_terms or not isinstance(term, Series) or len(term.measures) > 1 or term.values[0].fit:
        return None
    number, unit = term.values[0].parts[0]
    if number.end != len(_ANY_DIGITS) or unit is None or unit.named:
        return None
    space = "" if touches_number(unit, profile) else profile.space
    return merged([Run("upright", space), *unit_runs(unit, profile)]), tuple(unit.refs())
