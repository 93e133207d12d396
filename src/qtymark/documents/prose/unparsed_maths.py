"""Whether the formulas of unparsed Markdown or reST may hold a unit written by hand."""

import re

from qtymark.documents.prose.alphabet import TOKEN
from qtymark.documents.prose.formulas import FILLER, check_formula, may_hold_unit
from qtymark.documents.prose.heads import classify
from qtymark.units.profile import Profile

# reST marks its formulas beyond doubt, so they can be checked outright.
_ROLE = re.compile(r"math[:}]`([^`]++)`")
_DIRECTIVE = re.compile(r"math ?::(.*+(?:\n[ \t].*+|\n\r?(?=\n))*+)")
_BLANK_LINE = re.compile(r"\n\s*\n")
# Where these start and end is for the parser to say.
_DISPLAY_SIGNS = ("$$", "\\begin{", "\\[", "```{math", ":::{math", "```math", "~math", "default-role", "`:math:")
_DELIMITER = re.compile(r"\$|\\[()]|(?::math:|\{math\})?`")
_SEAM = "\x02"
_PAST_SEAM = rf"(?:{FILLER}|[*_])*+{_SEAM}(?:{FILLER}|[*_{_SEAM}])*+"
_UNIT_START = rf"(?:(?P<word>{TOKEN})(?P<more>[/^\\ ~]?)|\\(?:mu|Omega|degree|up|micro|text|ohm|AA)|\^[\s{{]*[\\o])"
_SPLIT_AFTER_NUMBER = re.compile(rf"[0-9²³]{_PAST_SEAM}{_UNIT_START}")
_SPLIT_AFTER_LEAD = re.compile(rf"(?:\bin|\bw|units? of|[(\[]){_PAST_SEAM}{_UNIT_START}")
_SPLIT_IN_UNIT = re.compile(
    rf"(?:[0-9] ?|\b(?:in|w|of) |[(\[])(?P<word>{TOKEN})(?P<more>(?:[ /][^\W\d]{{1,4}}){{0,3}}/? ?){_SEAM}"
)


def has_maths(text: str) -> bool:
    return "$" in text or "math" in text or "\\(" in text


def blocks_may_hold_unit(source: str, profile: Profile) -> bool:
    """For displayed formulas, which may span blank lines."""
    rest = source
    for directive in _DIRECTIVE.finditer(source):
        if any(any(check_formula(tex, profile)) for tex in {directive[1], *_BLANK_LINE.split(directive[1])}):
            return True
    if "math::" in source:
        rest = _DIRECTIVE.sub("", source) if "$$" not in source else source
    return any(sign in rest for sign in _DISPLAY_SIGNS) and may_hold_unit(rest, profile)


def line_may_hold_unit(text: str, profile: Profile) -> bool:
    """For the formulas in a paragraph on one line, and for quantities that are split across their ends."""
    if any(any(check_formula(role[1], profile)) for role in _ROLE.finditer(text)):
        return True
    has_dollars = text.count("$") > 1 or "\\(" in text
    if has_dollars and may_hold_unit(text, profile):
        return True
    if not has_dollars and not _ROLE.search(text):
        return False
    seamed = _DELIMITER.sub(_SEAM, text)
    return (
        any(_is_unit(split, profile, needs_more=False) for split in _SPLIT_AFTER_NUMBER.finditer(seamed))
        or any(_is_unit(split, profile, needs_more=False) for split in _SPLIT_IN_UNIT.finditer(seamed))
        or any(_is_unit(split, profile, needs_more=True) for split in _SPLIT_AFTER_LEAD.finditer(seamed))
    )


def _is_unit(split: re.Match[str], profile: Profile, *, needs_more: bool) -> bool:
    head = classify(split["word"], profile) if split["word"] else "unit"
    return head in ("unit", "abbreviation", "prefix") or (head == "shared" and bool(split["more"] or not needs_more))
