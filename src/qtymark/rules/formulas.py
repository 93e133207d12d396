"""Units in formulas."""

from qtymark.base.findings import Fault
from qtymark.rules.rule import Case, rule


@rule("italic-unit", "prose", {"$v = 5 m/s$": r"$v = \qty{5}{m/s}$"}, stops=False)
def italic_unit(_case: Case) -> tuple[Fault, ...]:
    r"""A unit symbol is upright. In a formula bare letters are set in italics, as variables are, so write the value
    with `\qty`."""
    # No quantity shows its own type. The reader of formulas, in `documents/prose`, reports this rule.
    return ()
