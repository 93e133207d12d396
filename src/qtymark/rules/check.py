"""Parses one quantity and runs the rules on it. Roles and prose both come through here."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from qtymark.base import limits
from qtymark.base.errors import UnreadableError
from qtymark.base.findings import REPAIRED, Fault, Finding, apply_edits
from qtymark.base.words import Words
from qtymark.rules import RULES
from qtymark.rules.rule import Case
from qtymark.syntax.statements import parse_statement
from qtymark.syntax.tree import Factor, Statement, Unit
from qtymark.units.profile import Profile
from qtymark.units.resolve import resolve_statement

Mode: TypeAlias = Literal["qty", "num", "unit", "spell", "prose"]

_MOST_REPAIRS = 12
_TOO_LONG = Words(
    "a role may hold {limit} characters at most; split it",
    "rola może mieć najwyżej {limit} znaków; podziel ją",
)
_NOT_A_NUMBER = Words(
    '"{source}" is not a bare number; write it in a qty role',
    "„{source}” nie jest samą liczbą; użyj roli qty",
)
_NOT_A_UNIT = Words(
    '"{source}" is not a bare unit; write it in a qty role',
    "„{source}” nie jest samą jednostką; użyj roli qty",
)
_ALWAYS_UNCERTAIN = ("syntax", "ambiguous-number")


class Checked(NamedTuple):
    """`faults` are those of rules that are on. `statement` is None if the quantity must stay as typed;
    `parsed` is None only if it could not be parsed. A flawless one breaks no rule, on or off."""

    statement: Statement | None
    faults: tuple[Fault, ...]
    is_flawless: bool = False
    parsed: Statement | None = None


class Context(NamedTuple):
    """What the text around a quantity says of it."""

    # It may be a label, a date or a variable, or only a part of a range or a formula. No fix is then safe.
    is_doubtful: bool = False
    # It stands in brackets after a value in a legal unit, so its own unit need not be legal.
    is_supplementary: bool = False


class Advice(NamedTuple):
    """A finding, and where its fix is not safe, the whole text to write for each reading, the likeliest first."""

    finding: Finding
    choices: tuple[str, ...] = ()

    def followed_by(self, tail: str) -> "Advice":
        """The same advice for a text that goes on, as a role does with its options."""
        old = self.finding
        suggestion = old.suggestion and old.suggestion + tail
        finding = old._replace(text=old.text + tail, end_column=old.end_column + len(tail), suggestion=suggestion)
        return Advice(finding, tuple(choice + tail for choice in self.choices))


NO_CONTEXT = Context()


def advise(
    source: str, mode: Mode, profile: Profile, context: Context = NO_CONTEXT, faults: Iterable[Fault] | None = None
) -> tuple[Advice, ...]:
    """The findings of one quantity. `faults` stands in for those that `check_quantity` gives."""
    advice = []
    for fault in check_quantity(source, mode, profile).faults if faults is None else faults:
        if context.is_supplementary and fault.rule in ("not-legal", "restricted-use"):
            continue
        readings = (edits for edits in (fault.edits, *fault.rivals) if edits)
        texts = tuple(repaired(source, mode, profile, fault._replace(edits=edits)) for edits in readings)
        judged = fault._replace(safe=fault.safe and not context.is_doubtful)
        finding = as_finding(judged, source, texts[0] if fault.edits else None, profile)
        advice.append(Advice(finding, () if finding.safe else texts))
    return tuple(dict.fromkeys(advice))


def safely_fixed(source: str, mode: Mode, profile: Profile, context: Context = NO_CONTEXT) -> str:
    """The quantity after its safe fix, or as it is."""
    findings = (advice.finding for advice in advise(source, mode, profile, context))
    return next((finding.suggestion for finding in findings if finding.safe and finding.suggestion), source)


@lru_cache(4096)
def check_quantity(source: str, mode: Mode, profile: Profile) -> Checked:
    try:
        statement = _parse(source, mode, profile)
        faults = _faults(Case(source, statement, profile, prose=mode == "prose"))
    except UnreadableError as error:
        return Checked(None, reported((Fault(error.rule, error.message),), profile))
    shown = reported(tuple(faults), profile)
    stopped = any(RULES[f.rule].stops for f in shown) or any(f.rule in _ALWAYS_UNCERTAIN for f in faults)
    return Checked(None if stopped else statement, shown, not faults, statement)


def reported(faults: tuple[Fault, ...], profile: Profile) -> tuple[Fault, ...]:
    def is_banned(fault: Fault) -> bool:
        ignored = {"not-legal", "all"} & set(profile.options["ignore"])
        return fault.rule == "not-legal" and bool(profile.edition.banned) and not ignored

    return tuple(fault for fault in faults if profile.is_on(fault.rule) or is_banned(fault))


def _faults(case: Case) -> list[Fault]:
    skipped = "roles" if case.prose else "prose"
    faults: list[Fault] = []
    for rule in RULES.values():
        if rule.scope != skipped:
            case.rule = rule.name
            faults += (fault._replace(rule=rule.name) for fault in rule.check(case))
    return faults


def _is_resolved(statement: Statement) -> bool:
    return all(factor.ref or factor.is_number for unit in statement.units() for factor in unit.powers())


def _parse(source: str, mode: Mode, profile: Profile) -> Statement:
    if len(source) > limits.ROLE_LENGTH:
        raise UnreadableError(_TOO_LONG.fill(limit=limits.ROLE_LENGTH))
    if mode in ("unit", "spell") and source.strip() == "1":
        return Statement((Unit((Factor("", "1"),)),))
    try:
        statement = resolve_statement(parse_statement(source), profile.lexicon)
    except UnreadableError:
        if mode == "prose" or (named := _with_names(source, profile)) is None:
            raise
        statement = named
    if mode != "prose" and not _is_resolved(statement):
        statement = _with_names(source, profile) or statement
    if mode == "num" and statement.units():
        raise UnreadableError(_NOT_A_NUMBER.fill(source=source))
    if mode == "unit" and not isinstance(statement.terms[0], Unit):
        raise UnreadableError(_NOT_A_UNIT.fill(source=source))
    return statement


def _with_names(source: str, profile: Profile) -> Statement | None:
    """Symbols come first, since `ar` or `bar` is both; names get the second try."""
    try:
        statement = resolve_statement(parse_statement(source, profile.name_reader), profile.lexicon)
    except UnreadableError:
        return None
    return statement if _is_resolved(statement) else None


def repaired(source: str, mode: Mode, profile: Profile, first: Fault | None = None) -> str:
    """The source after the fix of `first`, and then after every safe fix."""
    text = apply_edits(source, first.edits) if first else source
    for _ in range(_MOST_REPAIRS):
        fault = next((f for f in check_quantity(text, mode, profile).faults if f.safe and f.edits), None)
        if fault is None:
            break
        text = apply_edits(text, fault.edits)
    return text


def as_finding(fault: Fault, text: str, suggestion: str | None, profile: Profile) -> Finding:
    """A finding that spans `text`, on a line of its own until someone places it."""
    provision = fault.provision or profile.edition.provisions.get(fault.rule, "")
    message = " ".join(fault.message.say(profile.language).replace(REPAIRED, suggestion or "").split())
    safe = fault.safe and suggestion is not None
    return Finding(None, 1, 1, 1, len(text) + 1, fault.rule, text, message, provision, suggestion, safe)
