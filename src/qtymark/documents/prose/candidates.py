"""A quick pass over unparsed source, which says where reading it may be worth while."""

import re
from collections.abc import Iterator
from functools import lru_cache

from qtymark.documents.prose.heads import classify
from qtymark.units.profile import Profile

# In source text, markup or a line end may stand between the number and its unit.
_RAW_ANCHOR = re.compile(r"[0-9¹²³⁰⁴-⁹)](?:(\s*+(?:>[>\s]*+)?)([^\s!-$&-@\[-`{-~]{1,24})(/?)| ?[&<\\^])")


def possible_quantities(source: str, profile: Profile) -> Iterator[int]:
    """Offsets in unparsed source near which `find_quantities` may find something. The rest need not be read."""
    for anchor in _RAW_ANCHOR.finditer(source):
        gap, word, solidus = anchor.groups()
        if word is None or _may_be_unit(word, not gap, bool(solidus), profile):
            yield anchor.start()


@lru_cache(8192)
def _may_be_unit(word: str, touches: bool, before_solidus: bool, profile: Profile) -> bool:
    if not word.isascii():
        # Perhaps an exponent, a dash or an invisible character follows; only a whole word is ruled out here.
        return not word.isalpha() or before_solidus or classify(word, touches, profile) not in (None, "word")
    head = classify(word.rstrip("xX") or word, touches, profile)
    return word[0] == "%" or (head is not None and (head != "word" or before_solidus))


def may_have_sighting(source: str, profile: Profile) -> bool:
    """False only if the prose in some unparsed source can have no finding, and nothing to autoformat."""
    return next(possible_quantities(source, profile), None) is not None
