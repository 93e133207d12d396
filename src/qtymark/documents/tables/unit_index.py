"""The "symbols and units" clause of a standard, made from the units that its roles use."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from qtymark.base.findings import Finding
from qtymark.base.words import Bilingual, Words
from qtymark.documents.roles import role_findings
from qtymark.documents.tables.cells import CellSetter
from qtymark.syntax.refs import UnitKey, UnitRef
from qtymark.syntax.tree import Factor, Unit
from qtymark.typeset.grid import Cell, Column, Table
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.typeset.writers.text import write_text
from qtymark.units.calc.scales import scales_of
from qtymark.units.catalogue import catalogue
from qtymark.units.editions.loader import load_edition
from qtymark.units.profile import Profile, lexicon_for

# A link's text and target.
Place: TypeAlias = tuple[str, str]
Uses: TypeAlias = Mapping[UnitKey, Iterable[Place]]

_COLUMNS = (
    (Words("Symbol"), Column(12, "center")),
    (Words("Name"), Column(14)),
    (Words("Quantity"), Column(17)),
    (Words("In SI units"), Column(19)),
    (Words("Status"), Column(27)),
    (Words("Used in"), Column(16)),
)
_BASE = Words("base unit")
_LEGAL = Words("legal: {provision}")
_RESTRICTED = Words("legal in one field only: {provision}")
_NOT_LEGAL = Words("not legal in {edition}")
_OWN = Words("the project’s own")
_UNSETTLED = Words("has several meanings")
_UNREGULATED = Words("not regulated")


def index_table(uses: Uses, profile: Profile) -> Table:
    setter = CellSetter(profile, "en")
    rows = []
    for key in sorted(uses, key=lambda key: ((key[2] or key[0]).casefold(), key)):
        links = [(*plain(", "), Run("link", target, (plain(text),))) for text, target in dict.fromkeys(uses[key])]
        used = tuple(run for link in links for run in link)[1:]
        rows.append(tuple(map(Cell, (*_describe(key, profile, setter), used))))
    head = tuple(Cell(plain(title.say(profile.language))) for title, _ in _COLUMNS)
    return Table(tuple(column for _, column in _COLUMNS), (head,), tuple(rows), classes=("unit-index",))


def index_findings(table: Table, profile: Profile) -> list[Finding]:
    """One for each symbol that an index lists with no meaning."""
    unsettled = Cell(plain(_UNSETTLED.say(profile.language)))
    symbols = [write_text(row[0].content) for row in table.body if row[0] and unsettled in row]
    # To spell a unit is to choose its meaning, so the advice is the same.
    found = (finding for symbol in symbols for finding in role_findings(symbol, "spell", profile))
    return [finding for finding in found if finding.rule == "ambiguous-unit"]


def _is_unsettled(key: UnitKey, profile: Profile) -> bool:
    ref = profile.lexicon.lookup(key[2])
    return ref is not None and bool(ref.rivals) and ref.key == key


def _describe(key: UnitKey, profile: Profile, setter: CellSetter) -> tuple[Runs, ...]:
    unit_id, prefix, symbol = key
    printed = (Run("value", "", ((Run("upright", symbol),),)),) if symbol else ()
    kind = profile.lexicon.kinds.get(unit_id)
    if kind is None:
        # A page declared this unit for itself.
        return printed, (), (), (), plain(_OWN.say(profile.language))
    if _is_unsettled(key, profile):
        return printed, (), (), (), plain(_UNSETTLED.say(profile.language))
    ref = UnitRef(kind, (catalogue().prefixes | catalogue().binary_prefixes).get(prefix), symbol)
    name = profile.speller.name(Unit((Factor("", symbol, 1, ref),))) or ""
    quantity = _quantity(ref, profile)
    return (
        printed,
        plain(name),
        plain(quantity.say(profile.language) if quantity else ""),
        _definition(ref, name, profile, setter),
        plain(_status(ref, profile).say(profile.language)),
    )


def _quantity(ref: UnitRef, profile: Profile) -> Words | Bilingual | None:
    """What the edition says that the unit measures, or what the SI says of a unit with its dimension."""
    standing = profile.edition.standings.get(ref.kind.id)
    if standing and standing.quantity:
        return standing.quantity
    dimension = scales_of(profile.lexicon).of_ref(ref).dimension
    si = lexicon_for(load_edition("si"))
    alike = (
        s.quantity
        for key, s in si.edition.standings.items()
        if scales_of(si).of_ref(si.ref(key)).dimension == dimension
    )
    return next(alike, None) if dimension else None


def _definition(ref: UnitRef, name: str, profile: Profile, setter: CellSetter) -> Runs:
    kind, prefix = ref.kind, ref.prefix
    if "base" in kind.traits and "free" not in kind.traits and ref.symbol == ("kg" if kind.id == "gram" else ref.stem):
        return plain(_BASE.say(profile.language))
    if kind.id == "gram":
        value = f"10^{(prefix.power if prefix else 0) - 3} kg"
    elif prefix:
        value = f"{f'10^{prefix.power}' if prefix.radix == 10 else 2**prefix.power} {ref.stem}"
    elif kind.equals:
        value = kind.equals.rpartition("=")[2].strip()
        value = "2π rad" if kind.id == "revolution" else value if value[0] in "0123456789(" else f"1 {value}"
    else:
        return ()
    return setter.quantity(f"1 {ref.symbol or name} = {value}")


def _status(ref: UnitRef, profile: Profile) -> Words:
    standing = profile.lexicon.standing(ref)
    if standing:
        return (_RESTRICTED if standing.field else _LEGAL).fill(provision=standing.provision)
    if ref.stem in profile.lexicon.own_units:
        return _OWN
    return _UNREGULATED if "free" in ref.kind.traits else _NOT_LEGAL.fill(edition=profile.edition.name)
