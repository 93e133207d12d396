"""Shows the form that works, where a role could not be read."""

from qtymark.base import limits
from qtymark.base.findings import Edit, Fault
from qtymark.base.words import Words
from qtymark.rules.check import Mode, check_quantity
from qtymark.syntax.cursor import make_plain
from qtymark.syntax.rewrites import DESIGNATION, rewritten, trimmed
from qtymark.units.profile import Profile

_WRITE = Words('cannot read "{source}"; write "{right}"')
_DESIGNATION = Words('"{source}" is a designation, not a quantity; write it as plain text')
_OUTSIDE = Words('cannot read "{words}" in "{source}"; keep only "{right}" in the role')


def with_working_form(fault: Fault, source: str, mode: Mode, profile: Profile) -> Fault:
    """The fault, with a form that has been tried and is read. Its fix is never safe."""
    # 1'000 m does parse, as an angle and a length.
    if (
        fault.edits
        or fault.rule not in ("syntax", "dimension-mismatch", "unknown-unit")
        or len(source) > limits.ROLE_LENGTH
    ):
        return fault
    typed = make_plain(source).strip()
    if DESIGNATION.match(typed):
        return fault._replace(message=_DESIGNATION.fill(source=source))
    for candidate in rewritten(typed):
        if check_quantity(candidate, mode, profile).statement:
            message = _WRITE.fill(source=source, right=candidate)
            return fault._replace(message=message, edits=(Edit(0, len(source), candidate),))
    for kept, words in trimmed(typed) if fault.rule == "syntax" else ():
        statement = check_quantity(kept, mode, profile).statement
        if statement and statement.measures():
            # With no fix, which would drop the words.
            return fault._replace(message=_OUTSIDE.fill(source=source, words=words, right=kept))
    return fault
