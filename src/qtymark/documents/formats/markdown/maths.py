"""Tells the formulas in a Markdown block from its prices."""

import re
from bisect import bisect_left

from markdown_it.token import Token

from qtymark.base.prose import Span, is_formula

_DOLLARS = re.compile(r"\$\$?")
_CLOSERS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}


def find_formulas(text: str, tokens: list[tuple[Token, Span]]) -> list[tuple[Span, Span]]:
    """Each formula with and without its delimiters, in order."""
    delimiters = _delimiters(text, tokens)
    places: dict[str, list[Span]] = {}
    for span in delimiters:
        places.setdefault(text[span.start : span.end], []).append(span)
    formulas: list[tuple[Span, Span]] = []
    for opener in delimiters:
        sign = text[opener.start : opener.end]
        closers = places.get(_CLOSERS.get(sign, ""), [])
        index = bisect_left(closers, (opener.end, 0))
        if index < len(closers) and not (formulas and opener.start < formulas[-1][0].end):
            closer = closers[index]
            if is_formula(sign, text[opener.end : closer.start], text[closer.end : closer.end + 1]):
                formulas.append((Span(opener.start, closer.end), Span(opener.end, closer.start)))
    return formulas


def _delimiters(text: str, tokens: list[tuple[Token, Span]]) -> list[Span]:
    """Those that stand in text, and not in code, a tag or a link's target."""
    found: list[Span] = []
    position = 0
    for token, span in tokens:
        found += (Span(*match.span()) for match in _DOLLARS.finditer(text, position, span.start))
        if token.type == "text_special" and token.markup in ("\\(", "\\)", "\\[", "\\]"):
            found.append(span)
        is_link_text = token.type == "link_open" and token.markup != "autolink"
        position = span.start + 1 if is_link_text else span.end
    return found + [Span(*match.span()) for match in _DOLLARS.finditer(text, position)]
