"""A set of options, with the locale, edition and units that follow from them."""

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from qtymark.base.characters import NARROW_NBSP, NBSP
from qtymark.base.locales import find_locale
from qtymark.base.options import DEFAULTS, Options, OwnUnit
from qtymark.units.editions.edition import Edition
from qtymark.units.editions.loader import default_edition, load_edition
from qtymark.units.lexicon import Lexicon

if TYPE_CHECKING:
    from qtymark.units.names.reader import NameReader
    from qtymark.units.names.speller import Speller

_TYPOGRAPHY = {"per": "as-typed", "product": "space", "space": "normal", "range": "word"}
_GROUP_FRACTION_FROM = 5
_COMPUTING = ("places", "figures", "notation", "uncertainty", "convert", "also")


@lru_cache(32)
def lexicon_for(edition: Edition, units: tuple[OwnUnit, ...] = (), fields: tuple[str, ...] = ()) -> Lexicon:
    return Lexicon(edition, units, fields)


@lru_cache(32)
def _name_reader(lexicon: Lexicon, language: str | None) -> "NameReader":
    from qtymark.units.names.reader import NameReader

    return NameReader(lexicon, language)


class Profile:
    """`given` holds checked options only; `options` has the defaults filled in."""

    def __init__(self, given: Options) -> None:
        self.given = given
        self.options: dict[str, Any] = {**DEFAULTS, **given}
        locale = find_locale(self.options["locale"])
        self.language = locale.language
        self.edition = load_edition(self.options["edition"] or default_edition(self.language))
        self.lexicon = lexicon_for(self.edition, self.options["units"], self.options["fields"])
        typography = self.edition.typography
        # The marker that is printed is the edition's, if it has one.
        self.locale = locale._replace(marker=typography.get("decimal-marker", locale.marker))
        # Neither of these is taken for a separator of thousands.
        self.decimal_markers = frozenset((locale.marker, self.locale.marker))
        for name, usual in _TYPOGRAPHY.items():
            self.options[name] = self.options[name] or typography.get(name, usual)
        self.space = NARROW_NBSP if self.options["space"] == "narrow" else NBSP
        self.times: str = typography.get("times", "×")
        self.group_from: int = typography.get("group-from", self.locale.group_from)
        self.group_fraction_from: int = typography.get("group-fraction-from", _GROUP_FRACTION_FROM)
        self.computes = any(self.options[name] != DEFAULTS[name] for name in _COMPUTING)

    def is_on(self, rule: str) -> bool:
        """A rule named in `ignore` or `select` wins over `all`, and both win over the edition."""
        ignore, select = self.options["ignore"], self.options["select"]
        if rule in ignore or ("all" in ignore and rule not in select):
            return False
        return rule in select or "all" in select or rule not in self.edition.rules_off

    def with_numbers_of(self, document: "Profile") -> "Profile":
        """A copy that prints numbers as another profile does: with its decimal marker and its groups."""
        other = Profile(self.given)
        other.locale = self.locale._replace(marker=document.locale.marker)
        other.group_from, other.group_fraction_from = document.group_from, document.group_fraction_from
        return other

    @cached_property
    def speller(self) -> "Speller":
        from qtymark.units.names.speller import Speller

        return Speller(self.locale, self.lexicon)

    @property
    def name_reader(self) -> "NameReader":
        """Reads the names of the locale's language, or of any language if no locale was given."""
        return _name_reader(self.lexicon, self.language if "locale" in self.given else None)
