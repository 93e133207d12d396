"""Checks `\\qty`, `\\unit` and `\\num` in a formula, and expands them to plain TeX."""

import re
from collections.abc import Collection, Iterator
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
_COMMENT = re.compile(r"(?<!\\)%.*")
_DEFINITION = re.compile(
    r"\\(?:(?:new|renew|provide)command|[gex]?def|let|Declare(?:RobustCommand|MathOperator)"
    r"|(?:New|Renew|Provide|Declare)DocumentCommand)\*?\s*+\{?\s*+\\([A-Za-z]+)"
)
_MODES: dict[str, Mode] = {"qty": "qty", "SI": "qty", "unit": "unit", "si": "unit", "num": "num"}


class Macro(NamedTuple):
    """`plain` is None if the macro stays as it was typed."""

    start: int
    end: int
    plain: str | None
    findings: tuple[Finding, ...]


def defined_macros(tex: str) -> frozenset[str]:
    """The names, without the backslash, of the macros that a preamble or a formula defines."""
    return frozenset(_DEFINITION.findall(_COMMENT.sub("", tex)))


def find_macros(
    tex: str, profile: Profile, *, has_siunitx: bool = False, own_macros: Collection[str] = ()
) -> Iterator[Macro]:
    """Each call in a formula, under the option `maths`. `own_macros` are the project's, and are left alone."""
    if profile.options["maths"] == "off":
        return
    own = {name.removeprefix("\\") for name in own_macros} | defined_macros(tex)
    for macro in _calls(tex, profile, has_siunitx, own):
        yield macro if profile.options["maths"] == "expand" else macro._replace(plain=None)


def _calls(tex: str, profile: Profile, has_siunitx: bool, own: set[str]) -> Iterator[Macro]:
    position = 0
    while match := _MACRO.search(tex, position):
        name, options, content = match.groups()
        position = match.end()
        if name in own:
            continue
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
