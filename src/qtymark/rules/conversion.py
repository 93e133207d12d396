"""Rewrites a quantity in the units of its edition, as a person would."""

from fractions import Fraction

from qtymark.base.errors import UnreadableError
from qtymark.base.findings import Edit, apply_edits
from qtymark.rules.slips import slips
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.sharing import share_units
from qtymark.syntax.statements import parse_bare_unit
from qtymark.syntax.tree import Factor, Series, Statement, Unit, quotient_of
from qtymark.typeset.statements import source_text
from qtymark.units.calc.convert import Converter
from qtymark.units.calc.scales import scales_of, value_of
from qtymark.units.lexicon import Lexicon
from qtymark.units.profile import Profile
from qtymark.units.resolve import resolve_unit

_SUGGESTED_FIGURES = 3
_LARGEST_HANDY = 1000


def legal_form(source: str, statement: Statement, meanings: dict[Factor, UnitRef], profile: Profile) -> str | None:
    """The whole quantity in legal units, where `meanings` says what each of its other symbols stands for."""
    lexicon = profile.lexicon
    renamed = {factor: lexicon.ref(ref.kind.id, ref.prefix) for factor, ref in meanings.items()}
    statement = statement.map_units(lambda unit: _with_meanings(unit, meanings))
    try:
        if not all(lexicon.standing(ref) for ref in renamed.values()):
            return _converted(source, statement, meanings, profile)
        if all(ref.symbol for ref in renamed.values()):
            return apply_edits(source, [Edit(f.start, f.base_end, ref.symbol) for f, ref in renamed.items()])
        return source_text(statement, profile, spelled=True)
    except UnreadableError:
        return None


def _with_meanings(unit: Unit, meanings: dict[Factor, UnitRef]) -> Unit:
    def settled(factor: Factor) -> Factor:
        if not isinstance(factor.base, str):
            return factor._replace(base=_with_meanings(factor.base, meanings))
        return factor._replace(ref=meanings.get(factor, factor.ref))

    return unit._replace(factors=tuple(map(settled, unit.factors)))


def _converted(source: str, statement: Statement, meanings: dict[Factor, UnitRef], profile: Profile) -> str | None:
    first = next(iter(meanings))
    unit = next(unit for unit in statement.units() if unit.start <= first.start < unit.end)
    target = _target(unit, meanings, profile.lexicon)
    if target is None or any(_is_outside(ref, profile.lexicon) for ref in target.refs()):
        return None
    if isinstance(statement.terms[0], Unit):
        return source_text(Statement((target,)), profile)
    statement = share_units(statement)
    if len(statement.series()) != 1:
        return None
    (series,) = statement.series()

    def in_unit(new: Unit) -> Series:
        scales, is_interval = scales_of(profile.lexicon), statement.is_difference
        return Converter(scales, new, "", "half-up", least_figures=_SUGGESTED_FIGURES, difference=is_interval).series(
            series
        )

    converted = in_unit(target)
    if not 1 <= _size(converted) < _LARGEST_HANDY:
        multiples = (in_unit(multiple) for multiple in _multiples(target, profile.lexicon))
        converted = next((other for other in multiples if 1 <= _size(other) < _LARGEST_HANDY), converted)
    terms = tuple(converted if term is series else term for term in statement.terms)
    return source_text(statement._replace(terms=terms), profile)


def _size(series: Series) -> Fraction:
    return max(abs(value_of(value.parts[0].number)) for value in series.values)


def _target(unit: Unit, meanings: dict[Factor, UnitRef], lexicon: Lexicon) -> Unit | None:
    """The unit with a legal symbol for each other one, or the unit that is usual for all of it."""
    by_start = {factor.start: ref for factor, ref in meanings.items()}

    def replaced(factor: Factor) -> Factor | None:
        if not isinstance(factor.base, str):
            group = _target(factor.base, meanings, lexicon)
            return group and factor._replace(base=group)
        if factor.ref is None or by_start.get(factor.start) != factor.ref:
            return factor
        text = _replacement(factor.ref, lexicon)
        if text is None:
            return None
        new = _unit(text, lexicon)
        if new.sole and _is_outside(new.sole, lexicon) and new.sole.kind.instead:
            # The hectare for the acre, and where that is not legal either, the square metre.
            new = _unit(new.sole.kind.instead, lexicon)
        return factor._replace(base=new.sole.symbol, ref=new.sole) if new.sole else factor._replace(base=new, ref=None)

    factors = [replaced(factor) for factor in unit.factors]
    target = Unit(tuple(filter(None, factors)))
    if len(target.factors) < len(factors):
        return None
    if any(
        not isinstance(new.base, str) and isinstance(old.base, str)
        for new, old in zip(target.factors, unit.factors, strict=True)
    ):
        target = quotient_of(target.powers())
    return _usual_unit(target, lexicon) or target


def _replacement(ref: UnitRef, lexicon: Lexicon) -> str | None:
    banned = lexicon.edition.banned
    ban = banned.get(ref.kind.id) or banned.get(ref.symbol)
    if ban and ban.instead:
        return ban.instead
    for same_unit in (lexicon.ref(ref.kind.id, ref.prefix), lexicon.ref(ref.kind.id)):
        if same_unit.symbol and lexicon.standing(same_unit):
            return same_unit.symbol
    return ref.kind.instead


def _is_outside(ref: UnitRef, lexicon: Lexicon) -> bool:
    return not lexicon.standing(ref) and ref.kind.traits.isdisjoint(("free", "unregulated", "divisor"))


def _unit(text: str, lexicon: Lexicon) -> Unit:
    """A unit of the catalogue's advice, under the edition's own symbols: l where it has no L."""
    unit = resolve_unit(parse_bare_unit(text), lexicon)
    foreign = {f: f.ref for group in unit.groups() for f in group.factors if f.ref and not lexicon.standing(f.ref)}
    return _with_meanings(unit, {factor: lexicon.ref(ref.kind.id, ref.prefix) for factor, ref in foreign.items()})


def _usual_unit(target: Unit, lexicon: Lexicon) -> Unit | None:
    """The watt for kJ/h, but not for the kJ/d of a diet."""
    refs = target.refs()
    if len(refs) < 2 or any(ref.kind.id == "day" or "divisor" in ref.kind.traits for ref in refs):
        return None
    scales = scales_of(lexicon)
    usual = (_unit(text, lexicon) for text in slips()["usual-units"].get(refs[0].kind.id, ()))
    return next((unit for unit in usual if scales.of_unit(unit).dimension == scales.of_unit(target).dimension), None)


def _multiples(target: Unit, lexicon: Lexicon) -> list[Unit]:
    """The unit with each usual prefix on its first symbol, in steps of a thousand."""
    first, *rest = target.factors
    if first.ref is None or first.exponent != 1 or first.joiner == "/":
        return []
    kind = first.ref.kind
    prefixes = [lexicon.prefixes[symbol] for symbol in kind.usual]
    # Thousands of kilograms are not called megagrams.
    handy = [prefix for prefix in prefixes if prefix.power % 3 == 0 and not (kind.id == "gram" and prefix.power > 3)]
    refs = [lexicon.ref(kind.id, prefix) for prefix in (None, *handy)]
    return [Unit((first._replace(base=ref.symbol, ref=ref), *rest)) for ref in refs if lexicon.standing(ref)]
