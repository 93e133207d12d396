"""Symbols that end as words do: in a plural s, or in a full stop."""

from collections.abc import Iterator

from qtymark.base.findings import Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import singular_of, slips

_PLURAL = Words('"{typed}" is a plural, and symbols have none; write "{right}"')
_FULL_STOP = Words('"{typed}" ends with a full stop; write "{right}"')


@rule("plural", "roles and prose", {"5 kgs": "5 kg", "10 mins": "10 min"})
def plural(case: Case) -> Iterator[Fault]:
    """A symbol is the same for any number. The fix is not safe where the s may be the second: to an astronomer
    `kms` is km/s."""
    for factor, token in case.unknown():
        if (right := singular_of(token, case.lexicon)) and not case.reads_as_product(factor):
            ref = case.lexicon.lookup(right)
            is_sure = ref is not None and ref.stem in slips()["plurals"]["sure"].split() and factor.exponent == 1
            per_or_times = "/" if ref and "length" in ref.kind.traits else " "
            rivals = [] if is_sure or factor.exponent != 1 else [case.fitted(f"{right}{per_or_times}s", factor, factor)]
            yield case.claim(factor, _PLURAL, right, safe=is_sure, rivals=rivals)


@rule("full-stop", "roles and prose", {"5 kg. mąki": "5 kg mąki"}, locale="pl")
def full_stop(case: Case) -> Iterator[Fault]:
    """A symbol is not an abbreviation, so a full stop follows it only at the end of a sentence."""
    for factor, token in case.unknown():
        if token != factor.base and case.lexicon.lookup(token):
            yield case.claim(factor, _FULL_STOP, case.typed(factor)[:-1], safe=True)
