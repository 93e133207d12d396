"""Running text as its reader sees it. Every format and every host hands its prose to the checks in this form."""

from typing import Literal, NamedTuple, TypeAlias

from qtymark.base.characters import RAISE

# Stands for code, a formula, a role, a link's target or anything else that is not prose.
OPAQUE = "\x01"

Setting: TypeAlias = Literal["body", "heading", "column-heading", "cell"]


class Span(NamedTuple):
    start: int
    end: int


class Prose(NamedTuple):
    """One paragraph, heading or cell, on one line. Emphasis leaves no character in `text`, and a raised
    exponent is in Unicode superscripts. `formulas` has the TeX behind each `OPAQUE` that is one, by its offset."""

    text: str
    setting: Setting = "body"
    italic: tuple[Span, ...] = ()
    formulas: tuple[tuple[int, str], ...] = ()


def raised(text: str) -> str:
    """What a superscript shows: an exponent, the degree sign of 20<sup>o</sup>C, or something else."""
    if text in ("o", "°"):
        return "°"
    shown = text.replace("–", "-").translate(RAISE)
    return shown if text and len(text) < 5 and not any(character.isascii() for character in shown) else OPAQUE
