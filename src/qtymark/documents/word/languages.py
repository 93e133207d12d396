"""The profile under which each paragraph of a Word file is checked."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from qtymark.documents.options import profile_for
from qtymark.documents.project import Project
from qtymark.documents.word.pieces import Piece
from qtymark.units.profile import Profile

# Word guesses a language as one types, and pasted text brings its own. A rarer language may be such an accident.
_TRUSTED_SHARE = 0.1
_ITALIC_RULE = "italic-symbol"


class Languages:
    def __init__(self, pieces: Sequence[Piece], project: Project, path: str) -> None:
        self._profile = cache(lambda language: _with_italic_rule(project.profile_of(path, language)))
        self._lengths = _lengths(pieces)
        self._main = max(self._lengths, key=self._lengths.__getitem__, default="")

    def profiles(self, pieces: Sequence[Piece]) -> list[Profile]:
        """The profile of a paragraph. If its language is in doubt there are two, and a finding must hold in both."""
        lengths = _lengths(pieces)
        own = max(lengths, key=lengths.__getitem__, default="") or self._main
        is_trusted = self._lengths[own] >= _TRUSTED_SHARE * self._lengths.total()
        return list(dict.fromkeys(map(self._profile, [own] if is_trusted else [self._main, own])))


def _lengths(pieces: Iterable[Piece]) -> Counter[str]:
    lengths: Counter[str] = Counter()
    for piece in pieces:
        lengths[piece.look.language] += len(piece.text)
    return lengths


def _with_italic_rule(profile: Profile) -> Profile:
    """In Word nobody but the author sets a symbol upright, so the rule is on in every edition."""
    if "all" in profile.options["ignore"]:
        return profile
    return profile_for(profile.given, {"select": (*profile.options["select"], _ITALIC_RULE)})
