"""Checks `\\qty`, `\\unit` and `\\num` in a formula, and expands them to plain TeX."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.base.findings import Edit, Finding, apply_edits
from qtymark.documents.roles import render_role
from qtymark.rules.check import Mode
from qtymark.syntax.siunitx import our_options
from qtymark.typeset.writers.maths import write_maths
from qtymark.units.profile import Profile

_ARGUMENT = r"\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+)\}"
_OPTIONS = r"(?:\s*\[([^\[\]]*)\])?"
_MACRO = re.compile(rf"(?<!\\)\\(qty|SI|unit|si|num)(?![A-Za-z]){_OPTIONS}{_ARGUMENT}")
_UNIT = re.compile(_ARGUMENT)
MENTION = re.compile(r"\\(?:qty|SI|unit|si|num)\s*[{\[]")
_MODES: dict[str, Mode] = {"qty": "qty", "SI": "qty", "unit": "unit", "si": "unit", "num": "num"}


class Macro(NamedTuple):
    """`plain` is None if siunitx should have the macro."""

    start: int
    end: int
    plain: str | None
    findings: tuple[Finding, ...]


def find_macros(tex: str, profile: Profile, *, has_siunitx: bool = False) -> Iterator[Macro]:
    position = 0
    while match := _MACRO.search(tex, position):
        name, options, content = match.groups()
        position = match.end()
        if _MODES[name] == "qty":
            unit = _UNIT.match(tex, position)
            if unit is None:
                # The physics package has a \qty of one argument.
                continue
            content, position = f"{content} {unit[1]}", unit.end()
        reading = render_role(content + (f" [{our_options(options)}]" if options else ""), _MODES[name], profile)
        findings = tuple(
            f._replace(text=tex[match.start() : position], suggestion=None, safe=False) for f in reading.findings
        )
        if has_siunitx and (options or not reading.is_readable):
            # siunitx reads more than we do, and the project may have declared units to it.
            yield Macro(
                match.start(), position, None, tuple(f for f in findings if f.rule not in ("syntax", "unknown-unit"))
            )
        else:
            yield Macro(match.start(), position, write_maths(reading.runs) or "{}", findings)


def expand_macros(tex: str, macros: list[Macro]) -> str:
    return apply_edits(tex, [Edit(macro.start, macro.end, macro.plain) for macro in macros if macro.plain])
