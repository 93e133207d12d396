"""Units, options and their values inside a role. A half-typed role has no closing backtick, so no parser sees it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from lsprotocol import types

from qtymark.base.options import FIELDS, OPTIONS
from qtymark.base.prose import Span
from qtymark.documents.roles import ROLES
from qtymark.lsp.buffer import Buffer
from qtymark.rules import RULES
from qtymark.syntax.tree import Factor, Unit
from qtymark.units.catalogue import catalogue
from qtymark.units.editions.loader import BUILT_IN
from qtymark.units.profile import Profile

TRIGGERS = ["`", "[", "=", "/"]

_OPEN_ROLE = re.compile(r"(?:\{{({0})\}}|:({0}):)`([^`]*)$".format("|".join(ROLES)))
_OPEN_OPTIONS = re.compile(r"\[([^\[\]]*)$")
_LAST_OPTION = re.compile(r"([\w-]+)\s*=([^=]*)$")
_SYMBOL = re.compile(r"(?:[^\W\d]|[°%‰])*$")
_WORD = re.compile(r"[\w-]*$")
_CHOICES = re.compile(r"[a-z-]+(?:, [a-z-]+)+")
_LISTS = {"fields": FIELDS, "select": RULES, "ignore": RULES}


class _Offer(NamedTuple):
    """`aliases` are other starts of a word that find it."""

    text: str
    detail: str = ""
    aliases: tuple[str, ...] = ()
    kind: types.CompletionItemKind = types.CompletionItemKind.Value


def completions(buffer: Buffer, position: types.Position) -> types.CompletionList | None:
    source, cursor = buffer.document.source, buffer.positions.offset_of(position)
    role = _OPEN_ROLE.search(buffer.text, source.line_span(source.line_of(cursor)).start, cursor)
    if role is None:
        return None
    typed, offers = _offers(role[1] or role[2], role[3], buffer.document.profile)
    fitting = (o for o in offers if any(name.lower().startswith(typed.lower()) for name in (o.text, *o.aliases)))
    replaced = buffer.positions.range_of(Span(cursor - len(typed), cursor))
    items = [
        types.CompletionItem(
            offer.text,
            kind=offer.kind,
            detail=offer.detail or None,
            sort_text=f"{rank:05}",
            # The editor would drop kPa for "kilop".
            filter_text=typed or None,
            text_edit=types.TextEdit(replaced, offer.text),
        )
        for rank, offer in enumerate(sorted(fitting, key=lambda offer: not offer.text.startswith(typed)))
    ]
    return types.CompletionList(is_incomplete=True, items=items)


def _offers(role: str, content: str, profile: Profile) -> tuple[str, list[_Offer]]:
    """The word that is being typed, and all that may stand in its place."""
    symbol, word = (match[0] if (match := pattern.search(content)) else "" for pattern in (_SYMBOL, _WORD))
    options = _OPEN_OPTIONS.search(content)
    if options is None:
        return symbol, [] if role == "num" else _units(profile)
    names = [
        _Offer(f"{name}=", option.help, kind=types.CompletionItemKind.Property)
        for name, option in OPTIONS.items()
        if option.scope == "role"
    ]
    last = _LAST_OPTION.search(options[1])
    if last is None:
        return word, names
    name, value = last.groups()
    if "," in value:
        return word, names + list(_values(name)) if name in _LISTS else names
    return (symbol, _units(profile)) if name in ("convert", "also") else (word, list(_values(name)))


def _values(name: str) -> Iterator[_Offer]:
    if name == "edition":
        yield from map(_Offer, BUILT_IN)
    elif name in _LISTS:
        yield from map(_Offer, _LISTS[name])
    elif name in OPTIONS and _CHOICES.fullmatch(OPTIONS[name].values):
        yield from map(_Offer, OPTIONS[name].values.split(", "))


@lru_cache(8)
def _units(profile: Profile) -> list[_Offer]:
    """Each unit with its usual prefixes, the legal ones first."""
    lexicon = profile.lexicon
    prefixes = catalogue().prefixes | catalogue().binary_prefixes
    refs = [
        lexicon.ref(kind.id, prefixes.get(prefix)) for kind in lexicon.kinds.values() for prefix in ("", *kind.usual)
    ]
    offers: dict[str, _Offer] = {}
    for ref in sorted(refs, key=lambda ref: lexicon.standing(ref) is None):
        if ref.symbol:
            name = profile.speller.name(Unit((Factor("", ref.symbol, 1, ref),))) or ""
            typed = ((ref.prefix.symbol if ref.prefix else "") + spelling for spelling in (ref.stem, *ref.kind.typed))
            aliases = name, *(spelling.replace("μ", "u") for spelling in typed)
            offers.setdefault(ref.symbol, _Offer(ref.symbol, name, aliases, types.CompletionItemKind.Unit))
    return list(offers.values())
