"""What a locale decides about numbers and the words between them."""

from functools import cache
from typing import NamedTuple

from qtymark.base.errors import OptionError


class Locale(NamedTuple):
    name: str
    language: str
    marker: str
    group_from: int = 5
    range_word: str = ""
    last_in_list: str = ", "


# The two home locales skip Babel, whose import would double the command's start. A test holds them to it.
# Polish groups from four digits because the regulation prints 3 600 s.
PRESETS = {
    "en": Locale("en", "en", ".", 5, "to", " and "),
    "pl": Locale("pl", "pl", ",", 4, "do", " i "),
}

_SCRIPTS = {"latin": "Latn", "cyrillic": "Cyrl", "devanagari": "Deva"}


@cache
def find_locale(name: str) -> Locale:
    return PRESETS.get(name) or locale_from_babel(name)


def locale_from_babel(name: str) -> Locale:
    import babel
    from babel.lists import format_list
    from babel.numbers import get_decimal_symbol

    try:
        found = babel.Locale.parse(_as_cldr(name))
    except (ValueError, babel.UnknownLocaleError):
        raise OptionError(
            f'option "locale" cannot be "{name}"; it takes a CLDR locale such as en, en-US, pl or de'
        ) from None
    last_in_list = format_list(["\0", "\0"], locale=found).split("\0")[1]
    base = PRESETS.get(found.language, Locale("", found.language, ""))
    return base._replace(name=str(found), marker=get_decimal_symbol(found), last_in_list=last_in_list)


def _as_cldr(name: str) -> str:
    """CLDR names a script after the language, and gettext at the end: sr_RS@latin is sr_Latn_RS."""
    tag, _, modifier = name.replace("-", "_").partition("@")
    language, *rest = tag.split("_")
    has_script = any(len(part) == len("Latn") for part in rest)
    script = _SCRIPTS.get(modifier.lower())
    return "_".join([language, script, *rest]) if script and not has_script else tag


def host_locale(language: object) -> str | None:
    """The locale for a host's language setting, which need not be a CLDR name."""
    name = str(language or "")
    for candidate in (name, name.replace("-", "_").partition("_")[0]):
        try:
            find_locale(candidate)
        except OptionError:
            continue
        return candidate
    return None
