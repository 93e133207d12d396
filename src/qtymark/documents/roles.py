"""One role, from its content to its runs and findings. Every host calls this and prints the result."""

import re
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.errors import OptionError, UnreadableError
from qtymark.base.findings import Fault, Finding
from qtymark.base.options import split_pairs
from qtymark.base.words import Words, verbatim
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.plain_values import plain_value
from qtymark.documents.supplements import split_supplement
from qtymark.documents.unit_macros import unit_macros
from qtymark.documents.working_form import with_working_form
from qtymark.rules.check import Advice, Mode, advise, check_quantity, reported
from qtymark.rules.legality import beside_other_value
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.sharing import share_units
from qtymark.syntax.tree import Statement, Unit
from qtymark.typeset.runs import Runs, plain
from qtymark.typeset.statements import typeset
from qtymark.units.calc.process import convert_statement, format_statement
from qtymark.units.profile import Profile
from qtymark.units.resolve import require_meaning

ROLES: dict[str, Mode] = {"qty": "qty", "num": "num", "unit": "unit", "spell": "spell"}

ROLE_IN_TEXT = re.compile(r"(?:\{{({0})\}}|:({0}):)`([^`]+)`".format("|".join(ROLES)))
_OPTIONS = re.compile(r"\[\s*[A-Za-z_-]+\s*=[^\[\]]*\]\s*$")
_BAD_TARGET = Words('option "{name}": {problem}')
_NOT_A_UNIT = Words('"{text}" is not a unit')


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
    if mode == "qty" and (short := plain_value(content, profile)):
        runs, units = short
        return Rendering(runs, (), True, units, tuple(profile.edition.files))
    return render_prepared(prepare_role(content, mode, profile, folder, alone=alone), content, mode)


def render_prepared(role: Prepared, content: str, mode: Mode) -> Rendering:
    """Typeset a role that `prepare_role` has read."""
    statement, also, profile, findings = role
    files = tuple(profile.edition.files)
    if statement:
        try:
            runs = typeset(statement, profile, spelled=mode == "spell", also=also)
        except UnreadableError as error:
            findings += tuple(advice.finding for advice in refusal(error, content, profile))
        else:
            units = [ref for part in filter(None, (statement, also)) for unit in part.units() for ref in unit.refs()]
            return Rendering(runs, findings, True, tuple(units), files)
    return Rendering(plain(content), findings, False, (), files)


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


def role_advice(content: str, mode: Mode, profile: Profile, folder: str = "") -> tuple[Advice, ...]:
    """The findings of `render_role`, each with its choices, and with no typesetting where none is needed."""
    role, advice = _prepare(content, mode, profile, folder, alone=False)
    if mode == "spell":
        advice += tuple(map(Advice, render_prepared(role, content, mode).findings[len(advice) :]))
    return advice


def role_findings(content: str, mode: Mode, profile: Profile, folder: str = "") -> tuple[Finding, ...]:
    """The findings of `role_advice`."""
    return tuple(advice.finding for advice in role_advice(content, mode, profile, folder))


def prepare_role(content: str, mode: Mode, profile: Profile, folder: str = "", *, alone: bool = False) -> Prepared:
    """Read a role's options and quantity, check it, and compute what the options ask for."""
    return _prepare(content, mode, profile, folder, alone=alone)[0]


def refusal(error: UnreadableError, content: str, profile: Profile) -> tuple[Advice, ...]:
    """The finding of an error, unless its rule is off."""
    return advise(content, "qty", profile, faults=reported((Fault(error.rule, error.message),), profile))


def _prepare(
    content: str, mode: Mode, profile: Profile, folder: str, *, alone: bool
) -> tuple[Prepared, tuple[Advice, ...]]:
    advice: tuple[Advice, ...] = ()
    statement = also = None
    try:
        source, options, profile = _split(content, profile, folder)
        checked = check_quantity(source, mode, profile)
        faults, supplement = checked.faults, None
        if checked.parsed is None and not profile.computes and (split := split_supplement(source, mode, profile)):
            source, options, supplement = split.source, source[len(split.source) :] + options, split.supplement
            checked = check_quantity(source, mode, profile)
            faults = (*map(beside_other_value, checked.faults), *split.faults)
        elif checked.statement is None:
            faults = tuple(with_working_form(fault, source, mode, profile) for fault in faults)
        must_convert = alone or "convert" in options or "also" in options
        if must_convert and (profile.options["convert"] or profile.options["also"]):
            faults = _beside_conversion(faults, profile)
        if faults:
            advice = tuple(_on_content(one, content, options) for one in advise(source, mode, profile, faults=faults))
        if checked.statement:
            statement, also = _computed(share_units(checked.statement), profile, must_convert)
            also = also or supplement
    except UnreadableError as error:
        advice += refusal(error, content, profile)
    return Prepared(statement, also, profile, tuple(one.finding for one in advice)), advice


def _on_content(advice: Advice, content: str, options: str) -> Advice:
    """Advice on the quantity, made to span the whole role, where the quantity may be typed in macros."""
    finding, choices = advice.followed_by(options)
    return Advice(finding._replace(text=content, end_column=len(content) + 1), choices)


def _beside_conversion(faults: tuple[Fault, ...], profile: Profile) -> tuple[Fault, ...]:
    """Under `convert` the reader never sees the typed unit, so the target's legality counts in its place."""
    if profile.options["convert"]:
        target = check_quantity(profile.options["convert"], "unit", profile).faults
        faults = (*(f for f in faults if f.rule != "not-legal"), *(f for f in target if f.rule == "not-legal"))
    return tuple(map(beside_other_value, faults))


def split_options(content: str) -> tuple[str, str]:
    """A role's quantity, and its options with their brackets and the space before them."""
    match = _OPTIONS.search(content) if "[" in content else None
    source = content[: match.start()].rstrip() if match else content
    return source, content[len(source) :]


def _split(content: str, profile: Profile, folder: str) -> tuple[str, str, Profile]:
    """The quantity, the text of its options, and the profile that they make."""
    if len(content) > limits.ROLE_LENGTH:
        return content, "", profile
    source, options = split_options(content)
    if options:
        try:
            given = checked_options(split_pairs(options.strip()[1:-1]), "role", "", folder)
            profile = profile_for(profile.given, given)
        except OptionError as error:
            raise UnreadableError(verbatim(str(error))) from None
    if "\\" in source or "~" in source[1:]:
        source = unit_macros(profile).expand(source)
    return source, options, profile


def _computed(statement: Statement, profile: Profile, must_convert: bool) -> tuple[Statement, Statement | None]:
    if not profile.computes:
        return statement, None
    options, lexicon = profile.options, profile.lexicon
    name = "convert" if options["convert"] else "also"
    also = None
    if options[name]:
        target = _target(name, profile)
        try:
            for unit in (*statement.units(), target):
                require_meaning(unit)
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
    checked = check_quantity(text, "unit", profile)
    unit = checked.statement.terms[0] if checked.statement else None
    if not isinstance(unit, Unit):
        faults = checked.faults
        problem = faults[0].message if faults else _NOT_A_UNIT.fill(text=text)
        raise UnreadableError(_BAD_TARGET.fill(name=name, problem=problem), faults[0].rule if faults else "syntax")
    return unit
