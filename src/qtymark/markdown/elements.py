"""Changes to an ElementTree, in which an element's content is its text, and each child with its tail."""

from collections.abc import Iterable
from typing import TypeAlias
from xml.etree import ElementTree

from markdown.util import AtomicString

from qtymark.typeset.writers.tree import Children, Element

Content: TypeAlias = list[ElementTree.Element | str]


def content_of(parent: ElementTree.Element) -> Content:
    """Texts stand at the even positions, and children at the odd ones."""
    content: Content = [parent.text or ""]
    for child in parent:
        content += [child, child.tail or ""]
    return content


def set_content(parent: ElementTree.Element, content: Iterable[ElementTree.Element | str]) -> None:
    parent.text = None
    del parent[:]
    for item in content:
        if not isinstance(item, str):
            item.tail = None
            parent.append(item)
        elif len(parent):
            parent[-1].tail = _joined(parent[-1].tail, item)
        else:
            parent.text = _joined(parent.text, item)


def _joined(before: str | None, text: str) -> str | None:
    if not before or not text:
        return before or text or None
    is_atomic = isinstance(before, AtomicString) and isinstance(text, AtomicString)
    return AtomicString(before + text) if is_atomic else before + text


def adopted(children: Children) -> Content:
    """Our elements as the host's. Atomic strings keep smarty, smartsymbols and arithmatex away."""
    # The serialiser lets anything that looks like an entity through.
    return [AtomicString(c.replace("&", "&amp;")) if isinstance(c, str) else _element(c) for c in children]


def _element(ours: Element) -> ElementTree.Element:
    element = ElementTree.Element(ours.tag, ours.attributes)
    set_content(element, adopted(ours.children))
    return element
