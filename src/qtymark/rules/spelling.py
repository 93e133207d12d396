"""Symbols that are misspelled: split, abbreviated, qualified, miscased, plural or dotted."""

from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.findings import Edit, Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import slips, split_qualifier
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor
from qtymark.units.lexicon import Lexicon

_SPLIT = Words('"{typed}" is one symbol; write "{right}"', "„{typed}” to jedno oznaczenie; napisz „{right}”")
_ABBREVIATION = Words(
    '"{typed}" is an abbreviation, not a symbol; write "{right}"',
    "„{typed}” to skrót, a nie oznaczenie jednostki; napisz „{right}”",
)
_QUALIFIER = Words(
    '"{{typed}}" adds "{added}" to a symbol; write "{symbol}" and say the rest in words',
    "w „{{typed}}” do oznaczenia dodano „{added}”; napisz „{symbol}”, a resztę opisz słowami",
)
_UNIT_ONE = Words(
    'the unit one is not written after a value; leave out "{typed}"',
    "jednostki jeden nie dopisuje się po wartości; pomiń „{typed}”",
)
_CASE = Words('"{typed}" has the wrong case; write "{right}"', "„{typed}” ma złą wielkość liter; napisz „{right}”")
_CASE_OR = Words(' or "{other}"', " albo „{other}”")
_PLURAL = Words(
    '"{typed}" is a plural, and symbols have none; write "{right}"',
    "„{typed}” to liczba mnoga, a oznaczenia jej nie mają; napisz „{right}”",
)
_FULL_STOP = Words('"{typed}" ends with a full stop; write "{right}"', "„{typed}” kończy się kropką; napisz „{right}”")
PER_WORDS = ("per", "na")
_SCALES = ("C", "F")


def _neighbours(case: Case) -> Iterator[tuple[Factor, Factor, str, str]]:
    """Symbols with only a space between them, and their text without any full stop."""
    for group in case.groups:
        for first, second in pairwise(group.factors):
            free = first.start not in case.claimed and first.exponent == 1 and second.joiner in (" ", ".")
            if free and isinstance(first.base, str) and isinstance(second.base, str):
                yield first, second, first.base.rstrip("."), second.base.rstrip(".")


@rule("split-symbol", "roles and prose", {"20° C": "20 °C", "5 k Pa": "5 kPa", "120 mm Hg": "120 mmHg"})
def split_symbol(case: Case) -> Iterator[Fault]:
    """A symbol, with its prefix, is written with no space inside it."""
    for first, second, head, tail in _neighbours(case):
        ref = case.lexicon.lookup(head + tail)
        lone_prefix = first.ref is None and head in case.lexicon.prefixes
        if ref and second.joiner == " " and (lone_prefix or (head == "°" and tail in _SCALES) or tail == "Hg"):
            fault = case.claim(first, _SPLIT, ref.symbol, safe=True, through=second)
            attached = any(measure.number.end == first.start for measure in case.measures)
            yield fault._replace(edits=(Edit(first.start, second.base_end, " " * attached + ref.symbol),))


@rule(
    "abbreviation",
    "roles and prose",
    {"5 sec": "5 s", "50 cc": "50 cm³", "9 sq m": "9 m²", "50 km/hr": "50 km/h"},
)
def abbreviation(case: Case) -> Iterator[Fault]:
    """A unit is written with its symbol or its full name. Abbreviations are neither."""
    known = slips()
    for first, second, head, tail in _neighbours(case):
        right = None
        if head in known["powers-before"] and case.lexicon.lookup(tail):
            right = tail + known["powers-before"][head]
        elif tail in known["powers-after"] and first.ref and "length" in first.ref.kind.traits:
            right = head + known["powers-after"][tail]
        elif head in known["degrees"]["words"] and tail in _SCALES:
            right = "°" + tail
        if right:
            yield _unabbreviated(case, first, second, right, safe=True)
    for factor, token in case.unknown():
        right = known["abbreviations"].get(token) or known["doubtful-abbreviations"].get(token)
        if right and not case.reads_as_product(factor):
            yield _unabbreviated(case, factor, factor, right, safe=token in known["abbreviations"])


def _unabbreviated(case: Case, first: Factor, last: Factor, right: str, *, safe: bool) -> Fault:
    fault = case.claim(first, _ABBREVIATION, case.fitted(right, first, last), safe=safe, through=last)
    # The exponent of mps² or msec⁻¹ may belong to the second alone.
    is_open = last.exponent != 1 and ("/" in right or right[-1] in "²³" or right == "ms")
    return fault._replace(edits=(), safe=False) if is_open else fault


@rule("qualifier", "roles and prose", {"230 VAC": "230 V", "6 kWp": "6 kW", "2 barg": "2 bar"})
def qualifier(case: Case) -> Iterator[Fault]:
    """Nothing is added to a symbol. That a voltage alternates, or a power is a peak, describes the
    quantity and belongs in the sentence or on the quantity symbol."""
    for factor, token in case.unknown():
        split = split_qualifier(token, case.lexicon)
        if split is None and token in ("AC", "DC", "RMS", "rms") and factor.joiner == " ":
            split = str(case.symbols[0].base), token
        if split and (factor.joiner == " " or not case_candidates(token, case.lexicon)):
            symbol, added = split
            # Any other fix would drop what the author said.
            right = f"{symbol} {added.upper()}" if case.prose and added.upper() in ("AC", "DC") else None
            yield case.claim(factor, _QUALIFIER.fill(symbol=symbol, added=added), right)
    for measure in case.measures:
        if measure.unit and [factor.base for factor in measure.unit.factors] in (
            ["1"],
            ["jeden"],
            ["jedność"],
        ):
            provision = case.profile.edition.provisions.get("unit-one")
            fault = case.claim(measure.unit.factors[0], _UNIT_ONE, None, provision=provision)
            yield fault._replace(edits=(Edit(measure.number.end, measure.end, ""),))


def case_candidates(token: str, lexicon: Lexicon) -> list[str]:
    """Usual symbols that differ from the token only in case, the likeliest first."""
    if token in slips()["products"]["joined"].split() or token in lexicon.prefixes or token in PER_WORDS:
        return []
    refs = [lexicon.lookup(spelling) for spelling in lexicon.usual_by_lower_case.get(token.lower(), ())]
    legal = [ref for ref in refs if ref and lexicon.standing(ref)] or [ref for ref in refs if ref]
    symbols = list(dict.fromkeys(ref.symbol for ref in legal))
    # In `Mw` or `mHZ` the author chose the first letter; in `mw` or `MHZ` the keyboard did.
    chosen = not (token.islower() or token.isupper())
    return [symbol for symbol in symbols if chosen and symbol[0] == token[0]] or symbols


def _has_rival(ref: UnitRef, lexicon: Lexicon) -> bool:
    """True of mW and MW: whoever slipped on the W may have slipped on the M."""
    return len(case_candidates(ref.symbol.lower(), lexicon)) > 1


def is_miscased(factor: Factor, lexicon: Lexicon) -> bool:
    """`ma` spells the milliare and `db` the decibarn, but nobody means them."""
    ref = factor.ref
    if ref is None:
        return True
    unlikely = ref.kind.id in lexicon.edition.no_prefix or ref.kind.id not in lexicon.edition.standings
    return not lexicon.is_usual(ref) and (unlikely or ref.kind.id in ("are", "barn"))


@rule("symbol-case", "roles and prose", {"10 KPa": "10 kPa", "5 Kg": "5 kg", "16 Mhz": "16 MHz"})
def symbol_case(case: Case) -> Iterator[Fault]:
    """Case is part of a symbol: m is milli and M mega, k is kilo and K the kelvin. The fix is safe only where
    it cannot turn milli into mega."""
    lexicon = case.lexicon
    for unit in case.units:
        # KM and H are both symbols, but nobody divides horsepower by the henry.
        typed = case.source[unit.start : unit.end]
        if typed.lower() == "km/h" != typed:
            yield case.claim(unit.factors[0], _CASE, "km/h", safe=True, through=unit.factors[-1])
    for factor in case.unclaimed():
        token = str(factor.base).rstrip(".")
        candidates = case_candidates(token, lexicon) if is_miscased(factor, lexicon) else []
        ref = lexicon.lookup(candidates[0]) if candidates and token not in candidates else None
        if ref is None or (factor.ref is None and lexicon.lookup(token)):
            continue
        flips = ref.prefix is not None and ref.prefix.symbol in "mMpP" and ref.symbol[0] != token[0]
        message = _CASE
        if len(candidates) > 1:
            either = _CASE_OR.fill(other=candidates[1])
            message = Words(_CASE.en + either.en, _CASE.pl + either.pl)
        standing = lexicon.standing(ref)
        provision = standing.provision if standing else None
        if standing and ref.prefix and token[len(ref.prefix.symbol) :].rstrip(".") == ref.stem:
            # Only the prefix is wrong, so cite the table of prefixes.
            provision = case.profile.edition.prefixes[ref.prefix.symbol]
        # In a role, `ka` may be meant as it stands; then the rule on prefixes has its say too.
        may_be_meant = factor.ref is not None and not case.prose
        # W/Km is per kelvin and metre.
        is_product = case.reads_as_product(factor) or case.source.endswith("W/Km", 0, factor.base_end)
        safe = not (flips or may_be_meant or is_product or _has_rival(ref, lexicon))
        yield case.claim(factor, message, ref.symbol, safe=safe, provision=provision)
        if may_be_meant:
            case.claimed.discard(factor.start)


def singular_of(token: str, lexicon: Lexicon) -> str | None:
    """`kgs` and `Kgs` give kg. A capital last, as in `Pas` or `Ws`, makes a product with the second instead."""
    stem = token.removesuffix("s")
    if stem == token or len(stem) < 2 or token in slips()["products"]["joined"].split():
        return None
    ref = lexicon.lookup(stem)
    if ref and lexicon.is_usual(ref):
        return None if ref.stem in ("N", "V", "A", "J", "Pa") else ref.symbol
    return next(iter(case_candidates(stem, lexicon)), None) if stem[0] == "K" else None


@rule("plural", "roles and prose", {"5 kgs": "5 kg", "10 mins": "10 min"})
def plural(case: Case) -> Iterator[Fault]:
    """A symbol is the same for any number."""
    for factor, token in case.unknown():
        if (right := singular_of(token, case.lexicon)) and not case.reads_as_product(factor):
            # The s of kWs or kms² may be the second.
            yield case.claim(factor, _PLURAL, right, safe=not right.endswith("W") and factor.exponent == 1)


@rule("full-stop", "roles and prose", {"5 kg. mąki": "5 kg mąki"}, locale="pl")
def full_stop(case: Case) -> Iterator[Fault]:
    """A symbol is not an abbreviation, so a full stop follows it only at the end of a sentence."""
    for factor, token in case.unknown():
        if token != factor.base and case.lexicon.lookup(token):
            yield case.claim(factor, _FULL_STOP, case.typed(factor)[:-1], safe=True)
