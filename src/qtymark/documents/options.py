"""Turns options into a checked profile, once for each distinct set."""

import os
from functools import lru_cache
from typing import Any

from qtymark.base.errors import EditionError, OptionError, UnreadableError
from qtymark.base.options import Options, Scope, overlay, read_options
from qtymark.rules import RULES
from qtymark.syntax.statements import parse_bare_unit
from qtymark.units.editions.edition import Edition
from qtymark.units.editions.loader import edition_path
from qtymark.units.profile import Profile

_MOST_PROFILES = 256
_profiles: dict[frozenset[tuple[str, Any]], Profile] = {}


def checked_options(given: Options, scope: Scope = "project", place: str = "", folder: str = "") -> dict[str, Any]:
    """Check one layer of options. An edition file is looked for from `folder`."""
    options = read_options(given, scope, place)
    if "edition" in options:
        options["edition"] = edition_path(options["edition"], folder)
    named = [*options.get("select", ()), *options.get("ignore", ())]
    named += [rule for _, rules in options.get("per_file_ignores", ()) for rule in rules]
    try:
        check_rule_names(named)
        for first, second in (("places", "figures"), ("convert", "also")):
            if first in options and second in options:
                raise OptionError(f'set either "{first}" or "{second}", not both')
        for locale in [options.get("locale"), *dict(options.get("per_file_locale", ())).values()]:
            if locale:
                profile_for({"locale": locale})
        if "edition" in options:
            profile_for({"edition": options["edition"]})
    except OptionError as error:
        raise type(error)(f"{place}: {error}" if place else str(error)) from None
    return options


def check_rule_names(names: list[str]) -> None:
    for name in names:
        if name not in RULES and name != "all":
            raise OptionError(f'unknown rule "{name}"; the rules are {", ".join(sorted(RULES))}')


def profile_for(*layers: Options) -> Profile:
    """The profile of checked layers, the nearest last."""
    given = overlay(*layers)
    key = frozenset(given.items())
    profile = _profiles.get(key)
    if profile is None or profile.edition.is_stale():
        if len(_profiles) >= _MOST_PROFILES:
            _profiles.clear()
        profile = Profile(given)
        _check_edition(profile.edition)
        _check_own_units(profile)
        _profiles[key] = profile
    return profile


@lru_cache(32)
def _check_edition(edition: Edition) -> None:
    """What only the layers above the loader can judge in an edition file."""
    if not edition.files:
        return
    file = edition.files[-1]
    for key, names in (
        ("rules", edition.rules_off),
        ("provisions", edition.provisions.keys() - {"unit-one", "prefixed-kilogram"}),
    ):
        try:
            check_rule_names(sorted(names))
        except OptionError as error:
            raise EditionError(f"{file}: {key}: {error}") from None
    for name, ban in edition.banned.items():
        try:
            parse_bare_unit(ban.instead or "m")
        except UnreadableError as error:
            raise EditionError(f"{file}: banned.{name}.instead: {error}") from None


def _check_own_units(profile: Profile) -> None:
    for symbol, unit in profile.lexicon.own_units.items():
        if unit.definition:
            from qtymark.units.calc.scales import scales_of

            try:
                scales_of(profile.lexicon).of_ref(profile.lexicon.ref(symbol))
            except UnreadableError as error:
                if unit in profile.options["units"]:
                    raise OptionError(f'option "units": the definition of "{symbol}": {error}') from None
                file = os.fspath(profile.edition.files[-1])
                raise EditionError(f"{file}: units.{symbol}.definition: {error}") from None
