"""Inline tokens with their places, which markdown-it-py does not keep."""

from collections.abc import Callable
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from qtymark.base.prose import Span
from qtymark.documents.formats.markdown.dialect import parser

_Rule = Callable[[StateInline, bool], bool]
_DELIMITER_RULES = ("emphasis", "strikethrough")


def markup_tokens(text: str, env: dict[str, Any]) -> list[tuple[Token, Span]]:
    """Each piece of markup, in order. Whatever stands between them is text, character for character."""
    md = _placing_parser()
    return placed(md.inline.parse(text, md, env, []), 0)


def placed(tokens: list[Token], shift: int) -> list[tuple[Token, Span]]:
    # A delimiter that found no partner is still a text token; the second of a pair of `**` is an empty one.
    markup = (token for token in tokens if "span" in token.meta and not (token.type == "text" and token.content))
    return [(token, Span(token.meta["span"].start + shift, token.meta["span"].end + shift)) for token in markup]


@cache
def _placing_parser() -> MarkdownIt:
    md = parser()
    ruler = md.inline.ruler
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name != "text":
            ruler.at(name, _placing(name, rule))
    md.inline.ruler2.disable("fragments_join")
    return md


def _placing(name: str, rule: _Rule) -> _Rule:
    def place(state: StateInline, silent: bool) -> bool:
        start, count = state.pos, len(state.tokens)
        if not rule(state, silent):
            return False
        if not silent:
            _note_spans(name, state, start, state.tokens[count:])
        return True

    return place


def _note_spans(name: str, state: StateInline, start: int, tokens: list[Token]) -> None:
    """The first of `tokens` may be the text before `start`."""
    end = state.pos
    if name in _DELIMITER_RULES:
        for token in reversed(tokens):
            if end > start:
                token.meta["span"] = Span(end - len(token.content), end)
                end -= len(token.content)
    elif markup := [token for token in tokens if token.type != "text"]:
        markup[0].meta["span"] = Span(start, end)
        if name == "link":
            markup[-1].meta["span"] = Span(state.md.helpers.parseLinkLabel(state, start, True), end)
