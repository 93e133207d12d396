"""A short cut for the commonest role: plain digits and one unit, which is checked and typeset once.

tests/test_properties.py holds its result equal to that of the whole way.
"""

import re
from functools import lru_cache

from qtymark.base.characters import MINUS
from qtymark.rules.check import check_quantity
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Measure, Number, Series, Statement, Value
from qtymark.typeset.line import Line
from qtymark.typeset.numbers import digits_run, fraction_text, integer_text
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.units import merged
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
    unit_runs, refs = unit
    return (Run("value", "", (merged([digits, *unit_runs]),)),), refs


@lru_cache(2048)
def _flawless_unit(tail: str, profile: Profile) -> tuple[Runs, tuple[UnitRef, ...]] | None:
    """What is printed after the digits, if `tail` is a unit in symbols and nothing else."""
    checked = check_quantity(_ANY_DIGITS + tail, "qty", profile)
    if checked.statement is None or not checked.is_flawless:
        return None
    number, unit = checked.statement.measures()[0]
    one_measure = Statement((Series((Value((Measure(number, unit),)),)),))
    if checked.statement != one_measure or number.end != len(_ANY_DIGITS) or unit is None or unit.named:
        return None
    line = Line(profile)
    line.unit(unit, number)
    return line.finish()[0].parts[0], tuple(unit.refs())
