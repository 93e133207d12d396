"""Runs to HTML."""

from functools import lru_cache

from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.tree import VALUE_STYLE, Children, html_tree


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
    return "".join([_value(run) if run.style == "value" and run.text else _other(run) for run in runs])


def _value(run: Run) -> str:
    """What `html_tree` makes of a value, without the elements: nearly every role is just this."""
    inner = "".join([escape(part.text) if part.style == "upright" else _other(part) for part in run.parts[0]])
    return (
        f'<span class="qty" style="{VALUE_STYLE}" role="img" aria-label="{escape(run.text)}">'
        f'<span aria-hidden="true">{inner}</span></span>'
    )


@lru_cache(1024)
def _other(run: Run) -> str:
    return serialise(html_tree((run,)))


def serialise(children: Children) -> str:
    pieces = []
    for child in children:
        if isinstance(child, str):
            pieces.append(escape(child))
        else:
            attributes = "".join(f' {name}="{escape(value)}"' for name, value in child.attributes.items())
            pieces.append(f"<{child.tag}{attributes}>{serialise(child.children)}</{child.tag}>")
    return "".join(pieces)
