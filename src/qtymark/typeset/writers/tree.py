"""Runs to HTML elements, which the HTML writer prints and Python-Markdown adopts.

The styles that keep a quantity right are inline, because most hosts have no way to ship a style sheet.
"""

import re
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from qtymark.base.characters import NARROW_NBSP
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.widths import DIGIT_GAP, width_of
from qtymark.typeset.writers.text import script_characters, script_marks, write_text

UPRIGHT = "font-style:normal;font-variant-caps:normal;text-transform:none"
VALUE_STYLE = f"white-space:nowrap;{UPRIGHT}"
# Web fonts often have ¹²³ but not ⁴ or ⁻. One system font for all of them keeps an exponent even.
_SCRIPT_FONT = "font-family:'Segoe UI','Helvetica Neue','DejaVu Sans',system-ui,sans-serif;line-height:1"
# Copied and searched, but not seen.
_UNSEEN = "font-size:0"
# Inline blocks that wrap, because blocks and grids put line ends into copied text.
_PILE = "display:inline-block;width:min-content;white-space:normal;vertical-align:middle"
_LAYER = "display:inline-block;min-width:100%;white-space:nowrap"
_LATIN_1_SCRIPTS = frozenset("¹²³")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_SIGNED_NUMBER = re.compile(f"([−+±][0-9.,{NARROW_NBSP}]+)")


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: "Children"


Children: TypeAlias = list[Element | str]


def html_tree(runs: Runs) -> Children:
    """Neighbouring text is one string, since some site searches end a word wherever a text node ends."""
    if len(runs) == 1:
        return _run(runs[0])
    has_values = "value" in [run.style for run in runs]
    children: Children = []
    for made in map(_stretch, _stretches(runs)) if has_values else map(_run, runs):
        for child in made:
            if children and isinstance(child, str) and isinstance(children[-1], str):
                children[-1] += child
            else:
                children.append(child)
    return children


def _stretch(runs: list[Run]) -> Children:
    made = _run(runs[0])
    for previous, run in pairwise(runs):
        made += [Element("wbr", {}, []), *_run(run)] if previous.style == run.style else _run(run)
    return [Element("span", {"dir": "ltr"}, made)] if len(runs) > 1 else made


def _stretches(runs: Runs) -> list[list[Run]]:
    """Each run alone, but for values that right-to-left text must not reorder, such as the sides of `F = 5 N`."""
    stretches: list[list[Run]] = []
    for run in runs:
        follows_value = run.style == "value" and len(stretches) > 1 and stretches[-2][-1].style == "value"
        if run.style == "value" and stretches and stretches[-1][-1].style == "value":
            stretches[-1].append(run)
        elif follows_value and stretches[-1][0].style == "text" and not _RIGHT_TO_LEFT.search(stretches[-1][0].text):
            gap = stretches.pop()
            stretches[-1] += [*gap, run]
        else:
            stretches.append([run])
    return stretches


def _span(style: str, children: Children, name: str = "") -> Element:
    return Element("span", {"class": name, "style": style} if name else {"style": style}, children)


def _unseen(text: str) -> Children:
    return [_span(_UNSEEN, [text])] if text else []


def _run(run: Run) -> Children:
    style = run.style
    if style in ("text", "upright"):
        return [run.text]
    if style == "digits":
        return _grouped(run.text)
    if style == "italic":
        return [Element("i", {"style": "font-style:italic"}, [run.text])]
    if style in ("sup", "sub"):
        return [_script(run)]
    if style == "fraction":
        return [_fraction(run)]
    if style == "stack":
        return [_stack(run)]
    children = html_tree(run.parts[0])
    if style == "value":
        # The label replaces the text for a screen reader. Reader modes would delete text under aria-hidden.
        label = {"role": "img", "aria-label": run.text} if run.text else {}
        return [Element("span", {"class": "qty", "dir": "ltr", "style": VALUE_STYLE, **label}, children)]
    if style == "phrase":
        return [_span(UPRIGHT, _signs_kept_left(run.parts[0]) or children, "qty-words")]
    if style == "unit":
        return [Element("span", {"class": "qty-unit", "title": run.text}, children)]
    if style == "link":
        return [Element("a", {"href": run.text}, children)]
    if style in ("pad-left", "pad-right"):
        return [_padded(run, children)]
    return children


def _grouped(digits: str) -> Children:
    """The gaps are made by style, so the text is one number when it is spoken, copied or searched."""
    first, *groups = digits.split(NARROW_NBSP)
    return [first, *(_span(f"margin-left:{DIGIT_GAP}ch", [group]) for group in groups)]


def _signs_kept_left(runs: Runs) -> Children:
    """Words that run from the right would take a sign to the other side of its number. Empty for other words."""
    text = write_text(runs)
    if not _RIGHT_TO_LEFT.search(text):
        return []
    pieces = enumerate(_SIGNED_NUMBER.split(text))
    return [Element("span", {"dir": "ltr"}, [piece]) if index % 2 else piece for index, piece in pieces if piece]


def _padded(run: Run, children: Children) -> Element:
    width = width_of(run.parts[1])
    side = "right" if run.style == "pad-left" else "left"
    return _span(f"display:inline-block;min-width:{width:.2f}ch;text-align:{side}", children)


def _script(run: Run) -> Element | str:
    if characters := script_characters(run):
        return (
            characters if _LATIN_1_SCRIPTS.issuperset(characters) else _span(_SCRIPT_FONT, [characters], "qty-script")
        )
    before, after = script_marks(run)
    inner = html_tree(run.parts[0]) if run.parts else [run.text]
    return Element(run.style, {}, [*_unseen(before), *inner, *_unseen(after)])


def _fraction(run: Run) -> Element:
    above, below, inline = run.parts
    bracketed = write_text(inline).endswith(f"({write_text(below)})") or "\u00a0" in write_text(below)
    top = _span(f"{_LAYER};border-bottom:.06em solid", [*html_tree(above), *_unseen("/(" if bracketed else "/")])
    bottom = _span(_LAYER, [*html_tree(below), *_unseen(")" if bracketed else "")])
    return _span(f"{_PILE};text-align:center;font-size:.85em;line-height:1.2", [top, bottom], "qty-fraction")


def _stack(run: Run) -> Element:
    upper, lower, inline = run.parts
    top = _span(_LAYER, [*_unseen(inline[0].text), *html_tree(upper), *_unseen("/")])
    style = f"{_PILE};text-align:left;font-size:.7em;line-height:1;margin-left:.15em"
    return _span(style, [top, _span(_LAYER, html_tree(lower))], "qty-tolerance")
