"""Names where symbols belong."""

from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.findings import Edit, Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import PER_WORDS, slips
from qtymark.syntax.cursor import make_plain
from qtymark.syntax.tree import Statement
from qtymark.typeset.statements import source_text
from qtymark.units.profile import Profile

_MIXED = Words('"{typed}" mixes a name with symbols; write "{right}"')
_MIXED_NO_SYMBOL = Words('"{typed}" mixes a name with symbols; write the whole unit in words')
_SCALES = {"C": "°C", "F": "°F", "K": "K"}


def half_named(token: str, profile: Profile) -> str | None:
    """The symbol for `kmetr` or `kiloW`."""
    lexicon, reader = profile.lexicon, profile.name_reader
    prefix = lexicon.prefix("k" if token[0] == "K" else token[0])
    refs = reader.simple(token[1:]) if prefix and len(token) > 3 else []
    halves = [(prefix, refs[0])] if prefix and len(refs) == 1 else []
    for word, named_prefix in reader.prefixes.items():
        if token.startswith(word) and (ref := lexicon.lookup(token[len(word) :])):
            halves.append((named_prefix, ref))
    for outer, stem in halves:
        # "Care" is no centiare, and a centiday would be the candela.
        whole = lexicon.lookup(outer.symbol + stem.symbol)
        if whole and not stem.prefix and whole.kind.id == stem.kind.id and lexicon.is_usual(whole):
            return whole.symbol
    return None


@rule("mixed-name", "roles and prose", {"5 kmetr": "5 km", "50 km/godzinę": "50 km/h"}, locale="pl")
def mixed_name(case: Case) -> Iterator[Fault]:
    """A unit is written in symbols or in words, not in both. A solidus, an exponent and a prefix symbol go
    only with symbols."""
    for first, second, head, tail in case.neighbours():
        if head.lower() in slips()["degrees"]["names"] and tail in _SCALES:
            yield case.claim(first, _MIXED, _SCALES[tail], safe=True, through=second)
    for factor, after in pairwise(case.symbols):
        if factor.base in PER_WORDS and factor.joiner == " ":
            fault = case.claim(factor, _MIXED, "/")
            yield fault._replace(edits=(Edit(len(case.source[: factor.start].rstrip()), after.start, "/"),))
    for factor, token in case.unknown():
        if len(token) < 2:
            continue
        named = case.profile.name_reader.read_at(make_plain(case.source), factor.start)
        last = next((other for other in case.symbols if named and other.base_end == named.end), None)
        if named and last and all(ref.symbol for ref in named.refs()):
            right = case.fitted(source_text(Statement((named,)), case.profile), factor, last)
            is_sure = len(named.factors) == 1 and not any("homonym" in ref.kind.traits for ref in named.refs())
            yield case.claim(factor, _MIXED, right, safe=is_sure, through=last)
        elif named and last:
            yield case.claim(factor, _MIXED_NO_SYMBOL, None, through=last)
        elif symbol := half_named(token, case.profile):
            yield case.claim(
                factor, _MIXED, symbol, safe=symbol[0] not in "mM" and case.lexicon.commonness(symbol) == "distinct"
            )
