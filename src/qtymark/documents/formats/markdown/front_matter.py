"""The options of a page in its front matter."""

import re
from collections.abc import Iterator
from typing import Any

from qtymark.base.errors import OptionError
from qtymark.base.locales import host_locale
from qtymark.base.options import split_pairs
from qtymark.base.words import verbatim
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Item, Problem, Settings, frozen

# Without a key at its start, the first line is a thematic break.
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*\n(?=(?:\s*+#.*\n)*+\s*+[\w\"' .\[\]-]+[:=])(?P<data>(?:.*\n)+?)(?:\1|\.\.\.)[ \t]*(?:\n|\Z)"
)
# `lang` is pandoc's and Quarto's.
_OUR_KEYS = re.compile("qtymark|^lang:", re.MULTILINE)
_NULLS = ("null", "~", "")
_KEY = re.compile(r"qtymark[-_](.+)")


def split_front_matter(source: Excerpt) -> tuple[list[Item], Excerpt]:
    """What the front matter holds, and the text after it."""
    found = _FRONT_MATTER.match(source.text)
    if found is None:
        return [], source
    data = source.part(*found.span("data"))
    is_for_us = found[1] == "---" and _OUR_KEYS.search(data.text)
    settings = _settings(data) if is_for_us else ()
    return [frozen(data), *settings], source.part(found.end(), len(source.text))


def load_yaml(text: str) -> dict[Any, Any] | None:
    """A mapping with every scalar as a string, or None. Broken YAML is the host's to report."""
    import yaml

    try:
        data = yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError, ValueError):
        return None
    return data if isinstance(data, dict) else None


def _settings(excerpt: Excerpt) -> Iterator[Item]:
    data = load_yaml(excerpt.text) or {}
    start = max(excerpt.text.find("qtymark"), 0)
    span = excerpt.place(start, min(start + len("qtymark"), len(excerpt.text)))
    if locale := host_locale(data.get("lang")):
        yield Settings(span, {"locale": locale})
    try:
        own = data.get("qtymark") or {}
        own = split_pairs(own) if isinstance(own, str) else own
        if not isinstance(own, dict):
            raise OptionError('"qtymark" in front matter must hold options, such as "locale: pl"')
    except OptionError as error:
        yield Problem(span, verbatim(str(error)), is_in_settings=True)
    else:
        keyed = {match[1]: value for key, value in data.items() if (match := _KEY.fullmatch(key))}
        yield Settings(span, {name: None if value in _NULLS else value for name, value in (own | keyed).items()})
