"""Autoformat: which unmarked quantities can be typeset as a role without changing what the author wrote."""

import re

from qtymark.documents.prose.sighting import faults_of
from qtymark.documents.roles import render_role
from qtymark.rules.check import Advice
from qtymark.syntax.cursor import make_plain
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

_DIGIT_GAP = re.compile(r"(?<=[0-9]) (?=[0-9])")


def role_for(source: str, advice: tuple[Advice, ...], profile: Profile) -> str | None:
    """The content of a role that prints the quantity after its safe fix, changed only in spaces and type."""
    content = next((each.finding.suggestion for each in advice if each.finding.safe), None) or source
    # In English "rows 5 100 m" has two numbers.
    if faults_of(content, profile) or (profile.locale.marker != "," and _DIGIT_GAP.search(content)):
        return None
    rendering = render_role(content, "qty", profile)
    if not rendering.is_readable or rendering.findings:
        return None
    # A page that asks for rounding or conversion wants its values changed.
    is_faithful = profile.computes or _without_type(write_text(rendering.runs)) == _without_type(content)
    return content if is_faithful else None


def _without_type(text: str) -> str:
    """The same for any kind of space, of minus, times or micro sign, and for any grouping of digits."""
    plain = make_plain(text).replace(" x ", " × ").replace("+/-", "±").replace("+-", "±").replace(" ± ", "±")
    return _DIGIT_GAP.sub("", plain)
