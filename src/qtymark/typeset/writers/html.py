"""Runs to HTML."""

from functools import lru_cache

from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.tree import Children, html_tree


def escape(text: str) -> str:
    """Braces are escaped too, so that `{{ x }}` stays text where a template engine reads the page."""
    return (
        text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace('"', "&quot;")
        .replace("{", "&#123;")
    )


def write_html(runs: Runs) -> str:
    return serialise(html_tree(runs))


def serialise(children: Children) -> str:
    pieces = []
    for child in children:
        if isinstance(child, str):
            pieces.append(escape(child))
        elif child.tag == "wbr":
            pieces.append("<wbr />")
        else:
            pieces += (_start_tag(child.tag, *child.attributes.items()), serialise(child.children), f"</{child.tag}>")
    return "".join(pieces)


@lru_cache(256)
def _start_tag(tag: str, *attributes: tuple[str, str]) -> str:
    return f"<{tag}" + "".join(f' {name}="{escape(value)}"' for name, value in attributes) + ">"
