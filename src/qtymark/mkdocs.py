"""The MkDocs plugin: the extension, the style sheet, exact places for warnings, and the site-wide index."""

import os
import re
from collections.abc import Iterable
from functools import partial
from importlib.resources import files as package_files
from typing import Any

from mkdocs.config.base import ConfigErrors, ConfigWarnings, LegacyConfig, ValidationError
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure import StructureItem
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Navigation, Section
from mkdocs.structure.pages import Page as SitePage

from qtymark.base.errors import QtymarkError
from qtymark.base.files import is_inside_folder
from qtymark.documents.document import Document, role_content
from qtymark.documents.formats.source import Source
from qtymark.documents.markdown_page import MarkdownPage
from qtymark.documents.options import checked_options
from qtymark.documents.project import Project
from qtymark.documents.roles import render_text_with_roles
from qtymark.documents.tables.unit_index import Place, Uses
from qtymark.markdown import QtymarkExtension, fill_indexes, log_findings
from qtymark.syntax.refs import UnitKey
from qtymark.typeset.writers.text import write_text

__all__ = ["QtymarkPlugin"]

_STYLE_SHEET = "assets/qtymark.css"
_DEPENDS_ON_OTHER_FILES = re.compile(r"\{unit-index\}|:file:|\.toml")


class QtymarkPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """Defines no `on_startup`, so MkDocs makes a new one for every build and nothing goes stale."""

    def load_config(
        self, options: dict[str, Any], config_file_path: str | None = None
    ) -> tuple[ConfigErrors, ConfigWarnings]:
        self.folder = os.path.dirname(os.path.abspath(config_file_path or "mkdocs.yml"))
        try:
            self.options = checked_options(options, folder=self.folder)
        except QtymarkError as error:
            return [("qtymark", ValidationError(str(error)))], []
        return super().load_config({}, config_file_path)

    def on_config(self, config: MkDocsConfig) -> MkDocsConfig:
        theme = config.theme
        try:
            # Someone may have listed the extension as well.
            options = checked_options(config.mdx_configs.pop("qtymark", {}), folder=self.folder) | self.options
            self.project = Project(
                self.folder, options, language=theme.get("language") or theme.get("locale"), root=self.folder
            )
        except QtymarkError as error:
            raise PluginError(f"qtymark: {error}") from None
        if not is_inside_folder(config.docs_dir, self.folder):
            self.project.root = config.docs_dir
        self.extension = QtymarkExtension()
        self.pages: dict[str, MarkdownPage] = {}
        others = [
            item for item in config.markdown_extensions if item != "qtymark" and not isinstance(item, QtymarkExtension)
        ]
        config.markdown_extensions = [*others, self.extension]  # type: ignore[list-item]
        if _STYLE_SHEET not in config.extra_css:
            # First, so that the site's own sheets can override it.
            config.extra_css.insert(0, _STYLE_SHEET)
        return config

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        if files.get_file_from_path(_STYLE_SHEET) is None:
            content = package_files("qtymark").joinpath(_STYLE_SHEET).read_bytes()
            files.append(File.generated(config, _STYLE_SHEET, content=content))
        for file in files.documentation_pages():
            # A --dirty build skips a page whose output is newer than its source, whatever else has changed.
            if os.path.isfile(file.abs_dest_path) and (
                self.project.profile.edition.files or _DEPENDS_ON_OTHER_FILES.search(file.content_string)
            ):
                os.remove(file.abs_dest_path)
        return files

    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> Navigation:
        self._typeset_titles(nav.items)
        return nav

    def _typeset_titles(self, items: Iterable[StructureItem]) -> None:
        for item in items:
            # Only a title that mkdocs.yml gives; asking a page for any other would fix it too early.
            if title := vars(item).get("title"):
                item.title = self._as_text(title, config_file=os.path.join(self.folder, "mkdocs.yml"))
            if isinstance(item, Section):
                self._typeset_titles(item.children)

    def _as_text(self, title: object, *, config_file: str | None, page: Document | None = None) -> str:
        reading = render_text_with_roles(str(title), (page or self.project).profile)
        log_findings([finding._replace(path=config_file) for finding in reading.findings])
        return write_text(reading.runs)

    def _open(self, file: File) -> MarkdownPage:
        """The file, not the Markdown that MkDocs hands over: that has lost its front matter, and so its lines."""
        path = os.path.relpath(file.abs_src_path) if file.abs_src_path else file.src_uri
        return MarkdownPage(Document(file.content_string, "markdown", self.project, path))

    @event_priority(-100)
    def on_page_markdown(self, markdown: str, /, *, page: SitePage, config: MkDocsConfig, files: Files) -> str:
        opened = self.extension.plugin_page = self.pages[page.file.src_uri] = self._open(page.file)
        if "`" in str(page.meta.get("title", "")):
            page.meta["title"] = self._as_text(page.meta["title"], config_file=opened.page.path, page=opened.page)
        return markdown

    def on_page_content(self, html: str, /, *, page: SitePage, config: MkDocsConfig, files: Files) -> str:
        """A title from the first heading has lost its no-break spaces; the table of contents has them."""
        heading = next((item.title for item in page.toc), "")
        if heading != page.title == " ".join(heading.split()):
            page.title = heading
        return html

    @event_priority(100)
    def on_env(self, env: Any, /, *, config: MkDocsConfig, files: Files) -> Any:
        """Every page has been converted by now, and none is written yet."""
        site = [file for file in files.documentation_pages() if file.page]
        for file in site:
            if file.page and file.page.content and file.src_uri in self.pages:
                uses = partial(self._uses, file.page, site)
                file.page.content = fill_indexes(file.page.content, self.pages[file.src_uri], uses)
        for opened in self.pages.values():
            log_findings(opened.findings())
        return env

    def _uses(self, page: SitePage, site: list[File], folder: str) -> Uses:
        uses: dict[UnitKey, list[Place]] = {}
        for file in site:
            if not folder or is_inside_folder(file.abs_src_path or "", folder):
                title = str((file.page and file.page.title) or file.name)
                for key in (self.pages.get(file.src_uri) or self._read_unbuilt(file)).units:
                    uses.setdefault(key, []).append((title, file.url_relative_to(page.file)))
        return uses

    def _read_unbuilt(self, file: File) -> MarkdownPage:
        """The roles and tables of a page that a --dirty build skipped."""
        opened = self._open(file)
        current = Source(opened.autoformat.marked(file.content_string), "markdown")
        for block in current.blocks():
            if block.kind == "directive":
                opened.directive(current.text[block.start : block.end])
            for role in current.passage(block).roles if block.kind == "prose" else ():
                opened.role(role.name, role_content(current.text, role))
        return opened

    def on_serve(self, server: LiveReloadServer, /, *, config: MkDocsConfig, builder: Any) -> LiveReloadServer:
        used = {path for opened in self.pages.values() for path in opened.files}
        for path in {*used, *self.project.profile.edition.files, *filter(None, [self.project.config_file])}:
            if os.path.isfile(path) and not is_inside_folder(path, config.docs_dir):
                server.watch(path)
        return server
