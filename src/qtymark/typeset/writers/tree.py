"""Runs to HTML elements, which the HTML writer prints and Python-Markdown adopts.

The styles that keep a quantity right are inline, because most hosts have no way to ship a style sheet.
"""

from typing import NamedTuple, TypeAlias

from qtymark.base.characters import NARROW_NBSP
from qtymark.typeset.runs import Run, Runs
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
_NARROW_CHARACTERS = ".,()" + NARROW_NBSP + "\u00a0"
_WIDE_CHARACTERS = "+−±×<>≤≥≈"


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: "Children"


Children: TypeAlias = list[Element | str]


def html_tree(runs: Runs) -> Children:
    return [child for run in runs for child in _run(run)]


def _span(style: str, children: Children, name: str = "") -> Element:
    return Element("span", {"class": name, "style": style} if name else {"style": style}, children)


def _unseen(text: str) -> Children:
    return [_span(_UNSEEN, [text])] if text else []


def _run(run: Run) -> Children:
    style = run.style
    if style in ("text", "upright"):
        return [run.text]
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
        if not run.text:
            return [_span(VALUE_STYLE, children, "qty")]
        # A screen reader gets the label in place of the text. Copying and searching are not affected.
        value = _span(VALUE_STYLE, [Element("span", {"aria-hidden": "true"}, children)], "qty")
        value.attributes.update({"role": "img", "aria-label": run.text})
        return [value]
    if style == "phrase":
        return [_span(UPRIGHT, children, "qty-words")]
    if style == "unit":
        return [Element("span", {"class": "qty-unit", "title": run.text}, children)]
    if style == "link":
        return [Element("a", {"href": run.text}, children)]
    side = "right" if style == "pad-left" else "left"
    return [_span(f"display:inline-block;width:{_width(run.parts[1]):.1f}ch;text-align:{side}", children)]


def _script(run: Run) -> Element:
    if characters := script_characters(run):
        return _span(_SCRIPT_FONT, [characters], "qty-script")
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


def _width(runs: Runs) -> float:
    """A little more than the runs need, in widths of a digit."""
    text = write_text(runs)
    return sum(0.7 if c in _NARROW_CHARACTERS else 1.5 if c in _WIDE_CHARACTERS else 1.0 for c in text)
