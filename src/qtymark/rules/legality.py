"""Units that are unknown, outside the edition, or legal in one field only."""

import operator
from collections.abc import Iterator

from qtymark.base.errors import UnreadableError
from qtymark.base.findings import Edit, Fault, apply_edits
from qtymark.base.words import Words, verbatim
from qtymark.rules.prefixes import claim_as_power_of_ten
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import slips
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.sharing import share_units
from qtymark.syntax.statements import parse_bare_unit
from qtymark.syntax.tree import Factor, Statement, Unit
from qtymark.typeset.statements import source_text
from qtymark.units.editions.loader import BUILT_IN, load_edition
from qtymark.units.profile import lexicon_for
from qtymark.units.resolve import resolve_unit

_UNKNOWN = Words(
    '"{typed}" is not a known unit; correct it, or declare it in the option "units"',
    "„{typed}” nie jest znaną jednostką; popraw ją albo zadeklaruj w opcji „units”",
)
_UNKNOWN_NEAR = Words(
    '"{typed}" is not a known unit; write "{right}", or declare it in the option "units"',
    "„{typed}” nie jest znaną jednostką; napisz „{right}” albo zadeklaruj ją w opcji „units”",
)
_NUMERAL = Words(
    '"{{typed}}" is a numeral, not a unit; write "{times} 10{power}"',
    "„{{typed}}” to liczebnik, a nie jednostka; napisz „{times} 10{power}”",
)
_NOT_LEGAL = Words(
    '"{typed}" is not legal in {edition}{history}{advice}',
    "„{typed}” nie jest legalną jednostką w {edition}{history}{advice}",
)
_HISTORY = Words(", though it is in {editions}", ", choć jest w {editions}")
_WRITE = Words('; write "{right}"', "; napisz „{right}”")
_USE_LEGAL = Words("; give the value in a legal unit", "; podaj wartość w jednostce legalnej")
_RESTRICTED = Words(
    '"{typed}" is legal only for: {field}; elsewhere write an SI unit',
    "„{typed}” wolno stosować tylko w dziedzinie: {field}; poza nią użyj jednostki SI",
)
_SUGGESTED_FIGURES = 3


@rule("unknown-unit", "roles", {"3 kPq": "3 kPa"})
def unknown_unit(case: Case) -> Iterator[Fault]:
    """No edition and no list of common units has this symbol. Declare the project's own with `units`."""
    for factor, token in case.unknown():
        if power := slips()["numerals"].get(token):
            yield claim_as_power_of_ten(case, factor, _NUMERAL, power)
            continue
        usual = (symbol for symbols in case.lexicon.usual_by_lower_case.values() for symbol in symbols)
        close = (
            s
            for s in usual
            if _differs_by_one_key(token, s) and (ref := case.lexicon.lookup(s)) and case.lexicon.standing(ref)
        )
        # The later the first difference, the likelier the slip.
        right = max(close, key=lambda symbol: list(map(operator.eq, token, symbol)), default=None)
        yield case.claim(factor, _UNKNOWN_NEAR if right else _UNKNOWN, right)


def _differs_by_one_key(token: str, symbol: str) -> bool:
    """Any two letters are one key from some symbol, so only longer tokens count."""
    if len(token) < 3 or len(token) != len(symbol) or token[0] != symbol[0]:
        return False
    return sum(map(operator.ne, token, symbol)) == 1 or sorted(token) == sorted(symbol)


def is_legal(case: Case, factor: Factor, ref: UnitRef) -> bool:
    traits = ref.kind.traits
    if "divisor" in traits and ref.symbol:
        return any(f.start == factor.start and f.exponent < 0 for unit in case.units for f in unit.powers())
    if ref.kind.also and not ref.prefix:
        # A bare B or b may be the byte or the bit.
        return True
    return "free" in traits or case.lexicon.standing(ref) is not None


@rule("not-legal", "roles and prose", {"30 psi": "207 kPa", "2 kr": "2 ct"}, stops=False, locale="pl")
def not_legal(case: Case) -> Iterator[Fault]:
    """The unit, symbol or prefix is known but is not in the edition. It is still typeset. The fix converts the
    value, so it is never safe. A unit that an edition file bans is reported even where this rule is off."""
    profile, edition = case.profile, case.profile.edition
    if not profile.is_on("not-legal") and not edition.banned:
        return
    illegal = [(f, f.ref) for f in case.unclaimed() if f.ref and not is_legal(case, f, f.ref)]
    for factor, ref in illegal:
        ban = edition.banned.get(ref.kind.id) or edition.banned.get(ref.symbol)
        if not (ban or profile.is_on("not-legal")) or any(f.start < factor.start and r == ref for f, r in illegal):
            continue
        right = _legal_form(case, illegal)
        others = [name for name in BUILT_IN if name != edition.name and _is_legal_in(name, ref)]
        message = _NOT_LEGAL.fill(
            typed=case.typed(factor),
            edition=edition.name,
            history=_HISTORY.fill(editions=", ".join(others)) if others and not ban else verbatim(""),
            advice=_WRITE.fill(right=right) if right else _USE_LEGAL,
        )
        prefix_only = case.lexicon.standing(ref._replace(prefix=None, symbol=ref.stem)) is not None
        provision = ban.provision if ban else next(iter(edition.prefixes.values()), None) if prefix_only else None
        yield Fault("", message, (Edit(0, len(case.source), right),) if right else (), False, provision)


def _is_legal_in(edition: str, ref: UnitRef) -> bool:
    return lexicon_for(load_edition(edition)).standing(ref) is not None


def _legal_form(case: Case, illegal: list[tuple[Factor, UnitRef]]) -> str | None:
    """The whole quantity in legal units."""
    lexicon, profile = case.lexicon, case.profile
    renamed = {f.start: lexicon.ref(ref.kind.id, ref.prefix) for f, ref in illegal}
    try:
        if not all(lexicon.standing(ref) for ref in renamed.values()):
            return _converted(case, illegal)
        if all(ref.symbol for ref in renamed.values()):
            return apply_edits(case.source, [Edit(f.start, f.base_end, renamed[f.start].symbol) for f, _ in illegal])
        return source_text(case.statement, profile, spelled=True)
    except UnreadableError:
        return None


def _converted(case: Case, illegal: list[tuple[Factor, UnitRef]]) -> str | None:
    from qtymark.units.calc.convert import Converter
    from qtymark.units.calc.scales import scales_of

    statement = share_units(case.statement)
    unit = next(unit for unit in case.units if unit.start <= illegal[0][0].start < unit.end)
    edits = []
    for factor, ref in illegal:
        instead = _replacement(case, ref)
        if instead is None:
            return None
        if unit.start <= factor.start < unit.end:
            bracket = not instead.isalpha() and unit.sole is None
            edits.append(
                Edit(
                    factor.start - unit.start,
                    factor.base_end - unit.start,
                    f"({instead})" if bracket else instead,
                )
            )
    target = resolve_unit(parse_bare_unit(apply_edits(case.source[unit.start : unit.end], edits)), case.lexicon)
    if isinstance(statement.terms[0], Unit):
        return source_text(Statement((target,)), case.profile)
    if len(statement.series()) != 1:
        return None
    converter = Converter(
        scales_of(case.lexicon),
        target,
        "",
        "half-up",
        least_figures=_SUGGESTED_FIGURES,
        difference=statement.is_difference,
    )
    series = statement.series()[0]
    terms = tuple(converter.series(series) if term is series else term for term in statement.terms)
    return source_text(statement._replace(terms=terms), case.profile)


def _replacement(case: Case, ref: UnitRef) -> str | None:
    banned = case.profile.edition.banned
    ban = banned.get(ref.kind.id) or banned.get(ref.symbol)
    if ban and ban.instead:
        return ban.instead
    bare = ref._replace(prefix=None, symbol=ref.stem)
    return ref.stem if ref.prefix and case.lexicon.standing(bare) else ref.kind.instead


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
            yield Fault("", message, provision=standing.provision)
