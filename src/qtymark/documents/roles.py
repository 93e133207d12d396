"""One role, from its content to its runs and findings. Every host calls this and prints the result."""

import re
from functools import lru_cache
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.characters import MINUS
from qtymark.base.errors import OptionError, UnreadableError
from qtymark.base.findings import Fault, Finding
from qtymark.base.options import split_pairs
from qtymark.base.words import Words, verbatim
from qtymark.documents.options import checked_options, profile_for
from qtymark.rules.check import Mode, as_finding, check_quantity, repaired, reported
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.sharing import share_units
from qtymark.syntax.tree import Number, Statement, Unit
from qtymark.typeset.line import Line
from qtymark.typeset.numbers import fraction_text, integer_text, spoken_number
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.typeset.statements import typeset
from qtymark.units.names.vocabulary import Count, count_of
from qtymark.units.profile import Profile

ROLES: dict[str, Mode] = {"qty": "qty", "num": "num", "unit": "unit", "spell": "spell"}

ROLE_IN_TEXT = re.compile(r"(?:\{{({0})\}}|:({0}):)`([^`]+)`".format("|".join(ROLES)))
_OPTIONS = re.compile(r"\[\s*[A-Za-z_-]+\s*=[^\[\]]*\]\s*$")
_PLAIN_VALUE = re.compile(r"(-?)([0-9]{1,30})(?:([.,])([0-9]{1,30}))?( ?[^ 0-9.,(\[][^\[]{0,40})")
_BAD_TARGET = Words('option "{name}": {problem}', "opcja „{name}”: {problem}")
_NOT_A_UNIT = Words('"{text}" is not a unit', "„{text}” nie jest jednostką")


class Rendering(NamedTuple):
    """An unreadable role has the author's text for its runs."""

    runs: Runs
    findings: tuple[Finding, ...] = ()
    is_readable: bool = True
    units: tuple[UnitRef, ...] = ()
    # The edition files that the result depends on.
    files: tuple[str, ...] = ()


class Prepared(NamedTuple):
    """A role that has been checked and computed, but not yet typeset."""

    statement: Statement | None
    also: Statement | None
    profile: Profile
    findings: tuple[Finding, ...]


def render_role(content: str, mode: Mode, profile: Profile, folder: str = "", *, alone: bool = False) -> Rendering:
    """`folder` is where an edition file named in the role is looked for. `alone` says that the profile's
    options were given for this one value."""
    if mode == "qty" and not profile.computes and (reading := _plain_value(content, profile)):
        return reading
    statement, also, profile, findings = prepare_role(content, mode, profile, folder, alone=alone)
    if statement:
        try:
            runs = typeset(statement, profile, spelled=mode == "spell", also=also)
        except UnreadableError as error:
            findings += _as_findings(error, content, profile)
        else:
            units = [ref for part in filter(None, (statement, also)) for unit in part.units() for ref in unit.refs()]
            return Rendering(runs, findings, True, tuple(units), tuple(profile.edition.files))
    return Rendering(plain(content), findings, False, (), tuple(profile.edition.files))


def unwrapped(content: str) -> str:
    """A role's content on one line, as a host's parser hands it over."""
    return " ".join(line.strip(" \t") for line in content.split("\n")) if "\n" in content else content


def render_text_with_roles(text: str, profile: Profile) -> Rendering:
    """A caption or a title, where the host parses no markup. Roles may have either spelling."""
    parts = []
    position = 0
    for role in ROLE_IN_TEXT.finditer(text):
        parts += [
            Rendering(plain(text[position : role.start()])),
            render_role(role[3], ROLES[role[1] or role[2]], profile),
        ]
        position = role.end()
    parts.append(Rendering(plain(text[position:])))
    return Rendering(
        tuple(run for part in parts for run in part.runs),
        tuple(finding for part in parts for finding in part.findings),
        units=tuple(ref for part in parts for ref in part.units),
    )


def role_findings(content: str, mode: Mode, profile: Profile, folder: str = "") -> tuple[Finding, ...]:
    """The findings of `render_role`, with no typesetting where none is needed to know them."""
    if mode == "spell":
        return render_role(content, mode, profile, folder).findings
    return prepare_role(content, mode, profile, folder).findings


def prepare_role(content: str, mode: Mode, profile: Profile, folder: str = "", *, alone: bool = False) -> Prepared:
    findings: tuple[Finding, ...] = ()
    try:
        source, options, profile = _split(content, profile, folder)
        statement, faults, _, _ = check_quantity(source, mode, profile)
        must_convert = alone or "convert" in options or "also" in options
        if must_convert and (profile.options["convert"] or profile.options["also"]):
            faults = _beside_conversion(faults, profile)
        findings = tuple(
            as_finding(
                fault,
                content,
                repaired(source, mode, profile, fault) + options if fault.edits else None,
                profile,
            )
            for fault in faults
        )
        if statement is None:
            return Prepared(None, None, profile, findings)
        return Prepared(*_computed(share_units(statement), profile, must_convert), profile, findings)
    except UnreadableError as error:
        return Prepared(None, None, profile, findings + _as_findings(error, content, profile))


def _beside_conversion(faults: tuple[Fault, ...], profile: Profile) -> tuple[Fault, ...]:
    """Under `convert` the reader never sees the typed unit, so the target's legality counts in its place."""
    others = tuple(fault for fault in faults if fault.rule != "not-legal")
    if profile.options["also"]:
        return others + tuple(fault._replace(edits=()) for fault in faults if fault.rule == "not-legal")
    target = check_quantity(profile.options["convert"], "unit", profile).faults
    return others + tuple(fault._replace(edits=()) for fault in target if fault.rule == "not-legal")


def _as_findings(error: UnreadableError, content: str, profile: Profile) -> tuple[Finding, ...]:
    faults = reported((Fault(error.rule, error.message),), profile)
    return tuple(as_finding(fault, content, None, profile) for fault in faults)


def _split(content: str, profile: Profile, folder: str) -> tuple[str, str, Profile]:
    """The quantity, the text of its options, and the profile that they make."""
    if len(content) > limits.ROLE_LENGTH:
        return content, "", profile
    source, options = content, ""
    if "[" in content and (match := _OPTIONS.search(content)):
        source = content[: match.start()].rstrip()
        options = content[len(source) :]
        try:
            profile = profile_for(
                profile.given, checked_options(split_pairs(match[0].strip()[1:-1]), "role", "", folder)
            )
        except OptionError as error:
            raise UnreadableError(verbatim(str(error))) from None
    if "\\" in source or "~" in source[1:]:
        from qtymark.syntax.siunitx import expand_macros

        source = expand_macros(source)
    return source, options, profile


def _computed(statement: Statement, profile: Profile, must_convert: bool) -> tuple[Statement, Statement | None]:
    if not profile.computes:
        return statement, None
    from qtymark.units.calc.process import convert_statement, format_statement

    options, lexicon = profile.options, profile.lexicon
    name = "convert" if options["convert"] else "also"
    also = None
    if options[name]:
        target = _target(name, profile)
        try:
            converted = convert_statement(statement, target, options[name], options, lexicon)
        except UnreadableError:
            # Set for a page or a project, a conversion applies only to the values that it fits.
            if must_convert:
                raise
        else:
            statement, also = (converted, None) if name == "convert" else (statement, converted)
    return format_statement(statement, options, lexicon), also and format_statement(also, options, lexicon)


def _target(name: str, profile: Profile) -> Unit:
    text = profile.options[name]
    statement, faults, _, _ = check_quantity(text, "unit", profile)
    unit = statement.terms[0] if statement else None
    if not isinstance(unit, Unit):
        problem = faults[0].message if faults else _NOT_A_UNIT.fill(text=text)
        raise UnreadableError(_BAD_TARGET.fill(name=name, problem=problem), faults[0].rule if faults else "syntax")
    return unit


def _plain_value(content: str, profile: Profile) -> Rendering | None:
    """Most roles are one number and a unit that has been seen before. They skip the parser."""
    match = _PLAIN_VALUE.fullmatch(content)
    if match is None:
        return None
    sign, integer, marker, fraction, tail = match.groups("")
    if len(fraction) == 3 and marker != profile.locale.marker:
        return None
    number = Number(sign and MINUS, integer, fraction)
    known = _unit_after_number(tail, count_of(number), profile)
    if known is None:
        return None
    first, rest, speech, units = known
    digits = Run("upright", integer_text(number, profile) + fraction_text(number, profile) + first)
    return Rendering((Run("value", spoken_number(number, profile) + speech, ((digits, *rest),)),), (), True, units)


@lru_cache(2048)
def _unit_after_number(tail: str, count: Count, profile: Profile) -> tuple[str, Runs, str, tuple[UnitRef, ...]] | None:
    """What follows the digits when `tail` is a flawless unit: text, further runs, speech, and the units."""
    sample = {"one": "1", "few": "2", "many": "5"}.get(count or "", "0.5")
    statement, _, is_flawless, _ = check_quantity(sample + tail, "qty", profile)
    if statement is None or not is_flawless or not profile.speller.by_rule or "\\" in tail or "~" in tail:
        return None
    measures = statement.measures()
    number, unit = (
        measures[0] if len(measures) == len(statement.series()) == len(statement.terms) == 1 else (None, None)
    )
    if number is None or unit is None or number.end != len(sample) or unit.named:
        return None
    line = Line(profile)
    line.unit(unit, number)
    (value,) = line.finish()
    first, *rest = value.parts[0]
    return first.text, tuple(rest), " " + value.text, tuple(unit.refs())
