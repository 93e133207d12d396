"""Notices a document that is checked under the wrong locale."""

import re

from qtymark.base.words import Words
from qtymark.documents.checker import Spot
from qtymark.units.profile import Profile

# Fewer are slips, and each gets its own finding.
_LEAST_NUMBERS = 5
_OTHER_MARKER = Words(
    '{count} numbers here have "{marker}" for a decimal marker, but the locale is {locale}; if the file is in another '
    'language, set "per_file_locale", or put a comment "qtymark: locale=…" in it'
)


def with_locale_advice(spots: list[Spot], text: str, profile: Profile) -> list[Spot]:
    """If most numbers have the other decimal marker, one finding says so, and no fix of them is safe."""
    own = profile.locale.marker
    if "decimal-marker" in profile.edition.typography:
        # The edition demands its marker in every language.
        return spots
    other = "," if own == "." else "."
    has_other = re.compile(rf"[0-9]{re.escape(other)}[0-9]").search
    markers = [spot for spot in spots if spot.finding.rule == "number-format" and has_other(spot.finding.text)]
    right = re.finditer(rf"(?<![\w.,])[0-9]+{re.escape(own)}[0-9]+\s?(?:[^\W\d]{{1,3}}\b|[°%])", text)
    if len(markers) < _LEAST_NUMBERS or len(markers) <= sum(1 for _ in right):
        return spots
    message = _OTHER_MARKER.fill(count=len(markers), marker=other, locale=profile.locale.name).say(profile.language)
    advice = Spot(markers[0].finding._replace(message=message, suggestion=None, safe=False), markers[0].span)
    replaced = set(markers)
    others = (spot.unsafe() if has_other(spot.finding.text) else spot for spot in spots if spot not in replaced)
    return sorted([advice, *others], key=lambda spot: spot.span)
