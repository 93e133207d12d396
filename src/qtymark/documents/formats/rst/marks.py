"""The document and the nodes by which a parse hands over what it has found."""

from functools import cache
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers import rst

from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Item

_NEVER = 5


@cache
def _settings() -> Any:
    settings = frontend.get_default_settings(rst.Parser)
    settings.report_level = settings.halt_level = _NEVER
    return settings


def new_document() -> nodes.document:
    """One that prints no message, and stops at none."""
    return utils.new_document("", _settings())


class inline_text(nodes.Inline, nodes.Element):
    """Text whose inline markup is not yet parsed."""

    def __init__(self, rawsource: str, excerpt: Excerpt | None) -> None:
        super().__init__(rawsource)
        self.excerpt = excerpt

    def astext(self) -> str:
        """Docutils reads the name of a directive's option so."""
        return self.rawsource


class found(nodes.Inline, nodes.Element):
    """Finished items of the reading."""

    def __init__(self, *items: Item) -> None:
        super().__init__()
        self.items = items


class directive(nodes.Inline, nodes.Element):
    """Holds the parsed content. It counts as inline, as it may stand in a substitution."""
