"""Typeset text: what the typesetter makes and the writers print."""

from typing import Literal, NamedTuple, TypeAlias

Style: TypeAlias = Literal[
    "text",  # ordinary words, in the style of the text around them
    "upright",
    "digits",  # upright digits whose narrow spaces only group them
    "italic",
    "sup",
    "sub",
    "value",  # `parts[0]` keeps its case and never breaks; `text` is its spoken label, if it has one
    "phrase",  # `parts[0]` is upright, and may break at its ordinary spaces
    "unit",  # `parts[0]` is a unit; `text` is its name, shown on hover
    "fraction",  # `parts` are numerator, denominator, and the same fraction on one line
    "stack",  # `parts` are the upper and the lower tolerance, and both on one line
    "link",  # `parts[0]` links to `text`
    "pad-left",  # `parts[0]` in the width of `parts[1]`, flush right
    "pad-right",  # the same, flush left
    "markup",  # `text` is inline markup for the host to parse, and `parts[0]` the same as "text" and "settled" runs
    "settled",  # `parts[0]` is a piece of markup that is typeset already, such as one of our roles
]


class Run(NamedTuple):
    style: Style
    text: str = ""
    parts: tuple["Runs", ...] = ()


Runs: TypeAlias = tuple[Run, ...]


def plain(text: str) -> Runs:
    return (Run("text", text),) if text else ()
