"""Lets the site's search find a value as it would find the same words typed by hand."""

import copy
from collections.abc import Callable
from functools import partial
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.pages import Page

from qtymark.typeset.writers.search import searchable


def prepare_search(config: MkDocsConfig) -> None:
    """The search plugin alone is shown another form of each page.

    Swapping the page's content for the whole event would undo what other plugins do to it there, such as encrypting it.
    """
    handlers = config.plugins.events["page_context"]
    for name, plugin in config.plugins.items():
        index = getattr(plugin, "on_page_context", None)
        if name.rpartition("/")[2] == "search" and index in handlers:
            handlers[handlers.index(index)] = partial(_index, index)


def _index(index: Callable[..., Any], context: Any, *, page: Page, **others: Any) -> Any:
    if page.content and 'class="qty"' in page.content:
        page = copy.copy(page)
        page.content = searchable(page.content or "")
    return index(context, page=page, **others)
