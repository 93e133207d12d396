"""Units that are outside the edition, or legal in one field only."""

from collections.abc import Iterator

from qtymark.base.findings import REPAIRED, Edit, Fault, apply_edits
from qtymark.base.words import Words, verbatim
from qtymark.rules.rule import Case, rule, with_choices
from qtymark.rules.slips import slips
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor
from qtymark.units.editions.edition import Ban
from qtymark.units.editions.loader import BUILT_IN, load_edition
from qtymark.units.profile import lexicon_for

_NOT_LEGAL = Words('"{typed}" is not legal in {edition}{history}{advice}')
_HISTORY = Words(", though it is in {editions}")
_WRITE = Words('; write "{right}"')
_USE_LEGAL = Words("; give the value in a legal unit")
_LEGAL_FIRST = Words("; print the legal value first, and any other in brackets after it")
_RESTRICTED = Words('"{typed}" is legal only for: {field}; elsewhere write an SI unit')


def _ban(case: Case, ref: UnitRef) -> Ban | None:
    banned = case.profile.edition.banned
    return banned.get(ref.kind.id) or banned.get(ref.symbol)


def _is_legal(case: Case, factor: Factor, ref: UnitRef) -> bool:
    """A symbol with several meanings is legal if one of them is."""
    if _ban(case, ref):
        return False
    traits = ref.kind.traits
    if "divisor" in traits and ref.symbol:
        return any(f.start == factor.start and f.exponent < 0 for unit in case.units for f in unit.powers())
    if ref.kind.also and not ref.prefix:
        # A bare B or b may be the byte or the bit.
        return True
    if not traits.isdisjoint(("free", "unregulated")) or case.lexicon.standing(ref):
        return True
    return any("free" in rival.kind.traits or case.lexicon.standing(rival) for rival in ref.rivals)


@rule("not-legal", "roles and prose", {"30 psi": "207 kPa", "2 kr": "2 ct"}, stops=False, locale="pl")
def not_legal(case: Case) -> Iterator[Fault]:
    """The unit, symbol or prefix is known but is not in the edition. It is still typeset. The fix converts the
    value, so it is never safe. A unit that an edition file bans is reported even where this rule is off. In
    brackets after a legal value, as in `110 kW (150 KM)`, any unit may stand (Prawo o miarach, art. 6 ust. 3)."""
    profile, edition = case.profile, case.profile.edition
    if not profile.is_on("not-legal") and not edition.banned:
        return
    illegal = {f: f.ref for f in case.unclaimed() if f.ref and not _is_legal(case, f, f.ref)}
    for factor, ref in illegal.items():
        ban = _ban(case, ref)
        is_repeat = any(other.start < factor.start and other.ref == ref for other in illegal)
        if not (ban or profile.is_on("not-legal")) or is_repeat:
            continue
        forms, is_sure = _legal_forms(case, illegal)
        others = [name for name in BUILT_IN if name != edition.name and _is_legal_in(name, ref)]
        advice = _WRITE.fill(right=REPAIRED) if forms else _USE_LEGAL
        message = _NOT_LEGAL.fill(
            typed=case.typed(factor),
            edition=edition.name,
            history=_HISTORY.fill(editions=", ".join(others)) if others and not ban else verbatim(""),
            advice=with_choices(advice, forms[1:]),
        )
        prefix_only = ref.prefix and case.lexicon.standing(ref._replace(prefix=None, symbol=ref.stem))
        provision = ban.provision if ban else next(iter(edition.prefixes.values()), None) if prefix_only else None
        edits = [Edit(0, len(case.source), form) for form in forms]
        fault = case.fault(message, provision=provision)
        yield fault._replace(edits=tuple(edits)) if is_sure else fault._replace(rivals=tuple((e,) for e in edits))


def beside_other_value(fault: Fault) -> Fault:
    """Where a role prints two values, or converts one, a legal form of what was typed is no advice."""
    if fault.rule != "not-legal":
        return fault
    message = _NOT_LEGAL.fill(advice=_LEGAL_FIRST).fill(**dict(fault.message.values))
    return fault._replace(message=message, edits=(), rivals=())


def _is_legal_in(edition: str, ref: UnitRef) -> bool:
    return lexicon_for(load_edition(edition)).standing(ref) is not None


def _legal_forms(case: Case, illegal: dict[Factor, UnitRef]) -> tuple[list[str], bool]:
    """The quantity in legal units, by each meaning of its symbols, and whether it has only one."""
    from qtymark.rules.conversion import legal_form  # arithmetic is slow to import, and seldom needed

    doubtful = {ref for ref in illegal.values() if ref.rivals}
    if len(doubtful) > 1:
        return [], False
    readings = [illegal]
    for ref in doubtful:
        meanings = (ref._replace(rivals=()), *ref.rivals)
        readings = [{f: meaning if r == ref else r for f, r in illegal.items()} for meaning in meanings]
    forms = [legal_form(case.source, case.statement, reading, case.profile) for reading in readings]
    capitals = slips()["case"]["capitals"]
    if miscased := [Edit(f.start, f.base_end, capitals[f.base]) for f in illegal if f.base in capitals]:
        forms.append(apply_edits(case.source, miscased))
    return list(dict.fromkeys(filter(None, forms))), len(forms) == 1


@rule(
    "restricted-use",
    "roles and prose",
    {"120 mmHg": "16 kPa"},
    stops=False,
    locale="pl",
    select="restricted-use",
)
def restricted_use(case: Case) -> Iterator[Fault]:
    """The unit is legal in one field only. qtymark cannot tell what a text is about, so this rule is off
    until you select it."""
    for factor in case.unclaimed() if case.profile.is_on("restricted-use") else ():
        standing = case.lexicon.standing(factor.ref) if factor.ref else None
        if standing and standing.field:
            message = _RESTRICTED.fill(typed=case.typed(factor), field=standing.field)
            yield case.fault(message, provision=standing.provision)
