"""What a quantity is: its name, its value in the SI, and the legal status of each of its units."""

import re
from collections import defaultdict
from collections.abc import Iterator

from lsprotocol import types

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.documents.options import profile_for
from qtymark.documents.roles import Prepared, prepare_role, render_prepared, render_role
from qtymark.documents.tables.unit_index import index_table
from qtymark.lsp.buffer import Buffer
from qtymark.lsp.quantities import Quantity, quantity_at
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Exponent, Unit
from qtymark.typeset.grid import unmerged
from qtymark.typeset.writers.text import write_text
from qtymark.units.calc.scales import scales_of
from qtymark.units.lexicon import Lexicon
from qtymark.units.profile import Profile

_IN_SI = Words("In SI units: {value}")
_MEANINGS = Words('"{symbol}" has several meanings:')
_OPTIONS = re.compile(r"\[\s*[\w-]+\s*=")
# The derived units that a dimension alone picks. Hz, Bq, Gy and Sv share theirs.
_NAMED = ("N", "Pa", "J", "W", "C", "V", "F", "Ω", "S", "Wb", "T", "H", "lx", "kat")
_BASE = ("kg", "m", "s", "A", "K", "mol", "cd")


def hover(buffer: Buffer, position: types.Position) -> types.Hover | None:
    quantity = quantity_at(buffer, buffer.positions.offset_of(position))
    lines = list(_description(quantity, buffer.document.profile, buffer.document.folder)) if quantity else []
    if quantity is None or not lines:
        return None
    return types.Hover(
        types.MarkupContent(types.MarkupKind.PlainText, "\n".join(lines)), buffer.positions.range_of(quantity.span)
    )


def _description(quantity: Quantity, profile: Profile, folder: str) -> Iterator[str]:
    role = prepare_role(quantity.content, quantity.mode, profile, folder)
    if role.statement is None:
        return
    refs = list(dict.fromkeys(ref for unit in role.statement.units() for ref in unit.refs()))
    typeset = write_text(render_prepared(role, quantity.content, "qty").runs)
    if any(ref.rivals for ref in refs):
        yield typeset
    else:
        spelled = render_prepared(role, quantity.content, "spell")
        name = write_text(spelled.runs)
        yield f"{typeset}: {name}" if spelled.is_readable and name != typeset else typeset
        if (value := _in_si(quantity, role)) and value != typeset:
            yield _IN_SI.fill(value=value).say(profile.language)
    for ref in refs:
        yield ""
        if ref.rivals:
            yield _MEANINGS.fill(symbol=ref.symbol).say(profile.language)
        yield from (_unit_line(meaning, role.profile) for meaning in (ref, *ref.rivals))


def _unit_line(ref: UnitRef, profile: Profile) -> str:
    """The unit's row in an index: its symbol, name, quantity, definition and status."""
    (row,) = unmerged(index_table({ref.key: ()}, profile).body, repeat=False)
    symbol, *facts = filter(None, map(write_text, row))
    return f"{symbol}: {'; '.join(facts)}"


def _in_si(quantity: Quantity, role: Prepared) -> str | None:
    units = role.statement.units() if role.statement else []
    try:
        target = _coherent(units[0], role.profile.lexicon) if units else None
    except UnreadableError:
        return None
    if not target:
        return None
    typed = _OPTIONS.split(quantity.content)[0]
    if role.statement and not role.statement.measures():
        typed = f"1 {typed}"
    meaning = {name: value for name, value in role.profile.given.items() if name not in ("places", "figures")}
    converted = render_role(typed, "qty", profile_for(meaning, {"convert": target, "per": "slash"}), alone=True)
    return write_text(converted.runs) if converted.is_readable else None


def _coherent(unit: Unit, lexicon: Lexicon) -> str:
    """The unit with each of its symbols in the SI, so that kN m gives N m, and not J."""
    powers: defaultdict[str, Exponent] = defaultdict(int)
    for factor in unit.powers():
        for symbol, exponent in _coherent_symbols(factor.ref, lexicon).items() if factor.ref else ():
            powers[symbol] += exponent * factor.exponent
    return " ".join(f"{symbol}^({exponent})" for symbol, exponent in powers.items() if exponent)


def _coherent_symbols(ref: UnitRef, lexicon: Lexicon) -> dict[str, Exponent]:
    scales = scales_of(lexicon)
    scale = scales.of_ref(lexicon.ref(ref.kind.id))
    if scale.opaque:
        return {ref.symbol: 1}
    # Scales count from the gram, and the SI from the kilogram.
    is_coherent = scale.factor == 1 and not ref.kind.zero and ref.stem != "g"
    if is_coherent and lexicon.standing(lexicon.ref(ref.kind.id)):
        return {ref.stem: 1}
    dimensions = {symbol: scales.of_ref(si).dimension for symbol in _NAMED + _BASE if (si := lexicon.lookup(symbol))}
    if named := next((symbol for symbol in _NAMED if dimensions.get(symbol) == scale.dimension), None):
        return {named: 1}
    own = dict(scale.dimension)
    powers = {symbol: own.get(base, 0) for symbol in _BASE for base, _ in dimensions.get(symbol, ())}
    return {"rad": scale.angles, **powers}
