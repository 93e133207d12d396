"""The names of WordprocessingML."""

from functools import cache
from typing import TypeAlias

from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement

Element: TypeAlias = BaseOxmlElement

# Word saves a text box twice: for itself, and in here for older programs.
FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"


@cache
def w(name: str) -> str:
    """The full name of an element or an attribute."""
    return qn(f"w:{name}")


def child(element: Element | None, *path: str) -> Element | None:
    """The first element along a path of names."""
    for name in path:
        element = None if element is None else next(element.iterchildren(w(name)), None)
    return element


def value(element: Element | None, *path: str) -> str:
    """The value of a setting, or "" if it is not there."""
    found = child(element, *path)
    return "" if found is None else str(found.get(w("val"), ""))


def is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get(w("val")) not in ("0", "false", "off")
