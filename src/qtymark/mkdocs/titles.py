"""Roles in the texts that MkDocs shows without parsing them as Markdown."""

from collections.abc import Iterable

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure import StructureItem
from mkdocs.structure.nav import Section
from mkdocs.structure.pages import Page

from qtymark.documents.markdown_hosts.page import MarkdownPage

_SHOWN_IN_FRONT_MATTER = ("title", "subtitle", "description")
# Plugins read these before any locale is known, and every language of a site shares them.
_SHOWN_AS_TYPED = ("site_name", "site_description", "copyright")


def typeset_navigation(items: Iterable[StructureItem], config: MkDocsConfig, configuration: MarkdownPage) -> None:
    """`configuration` stands for mkdocs.yml, and gathers its findings."""
    _typeset_titles(items, configuration)
    for name in _SHOWN_AS_TYPED:
        configuration.refuse_roles(str(config[name] or ""))


def _typeset_titles(items: Iterable[StructureItem], configuration: MarkdownPage) -> None:
    for item in items:
        # Only a title that mkdocs.yml gives; asking a page for any other would fix it too early.
        title = vars(item).get("title")
        if isinstance(title, str):
            item.title = configuration.plain_text(title)
        if isinstance(item, Section):
            _typeset_titles(item.children, configuration)


def typeset_front_matter(page: Page, opened: MarkdownPage) -> None:
    for name in _SHOWN_IN_FRONT_MATTER:
        if isinstance(text := page.meta.get(name), str):
            page.meta[name] = opened.plain_text(text)
