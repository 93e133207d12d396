"""Checks `\\qty`, `\\unit` and `\\num` in a formula, and expands them to plain TeX."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.examine import Mode
from qtymark.model.findings import Edit, Finding, apply_edits
from qtymark.profile import Profile
from qtymark.roles import read_role
from qtymark.writers.maths import write_maths

_ARGUMENT = r"\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+)\}"
_MACRO = re.compile(rf"(?<!\\)\\(?:(?:qty|SI){_ARGUMENT}{_ARGUMENT}|(?:unit|si){_ARGUMENT}|num{_ARGUMENT})")
MENTION = re.compile(r"\\(?:qty|SI|unit|si|num)\s*\{")


class Macro(NamedTuple):
    """`plain` is None if siunitx should have the macro."""

    start: int
    end: int
    plain: str | None
    findings: tuple[Finding, ...]


def find_macros(tex: str, profile: Profile, *, has_siunitx: bool = False) -> Iterator[Macro]:
    """A macro with siunitx's own options in brackets does not match, and so is left for siunitx."""
    for match in _MACRO.finditer(tex):
        number, unit, bare_unit, bare_number = match.groups()
        mode: Mode = "unit" if bare_unit is not None else "num" if bare_number is not None else "qty"
        content = f"{number} {unit}" if mode == "qty" else bare_unit or bare_number or ""
        reading = read_role(content, mode, profile)
        findings = tuple(f._replace(text=match[0], suggestion=None, safe=False) for f in reading.findings)
        if has_siunitx and not reading.is_readable:
            # siunitx reads more than we do, and the project may have declared units to it.
            yield Macro(*match.span(), None, tuple(f for f in findings if f.rule not in ("syntax", "unknown-unit")))
        else:
            yield Macro(*match.span(), write_maths(reading.runs) or "{}", findings)


def expand_macros(tex: str, macros: list[Macro]) -> str:
    return apply_edits(tex, [Edit(macro.start, macro.end, macro.plain) for macro in macros if macro.plain])
