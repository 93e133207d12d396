"""The MkDocs plugin: the extension, the style sheet, each page's file and language, and the site-wide index."""

import os
import re
from functools import partial
from importlib.resources import files as package_files
from typing import Any

from mkdocs.config.base import ConfigErrors, ConfigWarnings, LegacyConfig, ValidationError
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page

from qtymark.base.errors import QtymarkError
from qtymark.base.files import is_inside_folder
from qtymark.base.findings import Finding
from qtymark.documents.markdown_hosts.page import MarkdownPage
from qtymark.documents.options import checked_options
from qtymark.documents.places import in_order
from qtymark.markdown import QtymarkExtension
from qtymark.markdown.conversion import log_findings
from qtymark.markdown.directives import fill_indexes
from qtymark.mkdocs.build import Build
from qtymark.mkdocs.search import prepare_search
from qtymark.mkdocs.titles import typeset_front_matter, typeset_navigation

__all__ = ["QtymarkPlugin"]

_STYLE_SHEET = "assets/qtymark.css"
_DEPENDS_ON_OTHER_FILES = re.compile(r"\{unit-index\}|file:|\.toml")
# mkdocs-static-i18n, which runs at -100, remakes every file from the disk and translates the navigation.
_AFTER_TRANSLATION = -110


class QtymarkPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """Only the server and what it watches outlast a build."""

    def __init__(self) -> None:
        self._server: LiveReloadServer | None = None
        self._watched: set[str] = set()

    def on_startup(self, *, command: str, dirty: bool) -> None:
        """Having this event makes `mkdocs serve` keep the plugin from one build to the next."""

    def load_config(
        self, options: dict[str, Any], config_file_path: str | None = None
    ) -> tuple[ConfigErrors, ConfigWarnings]:
        self._folder = os.path.dirname(os.path.abspath(config_file_path or "mkdocs.yml"))
        # A multilingual site is built once for each language, and a page with no translation is in all of them.
        self._reported: set[Finding] = set()
        try:
            self._options = checked_options(options, folder=self._folder)
        except QtymarkError as error:
            return [("qtymark", ValidationError(str(error)))], []
        return super().load_config({}, config_file_path)

    def on_config(self, config: MkDocsConfig) -> MkDocsConfig:
        try:
            # Someone may have listed the extension as well.
            self._options = checked_options(config.mdx_configs.pop("qtymark", {}), folder=self._folder) | self._options
            self._build = Build(self._folder, self._options, config)
        except QtymarkError as error:
            raise PluginError(f"qtymark: {error}") from None
        extension = QtymarkExtension()
        extension.site = self._build
        extensions: list[Any] = config.markdown_extensions
        others = [item for item in extensions if item != "qtymark" and not isinstance(item, QtymarkExtension)]
        # In place, as mkdocstrings may hold the list already.
        extensions[:] = [*others, extension]
        prepare_search(config)
        if _STYLE_SHEET not in config.extra_css:
            # First, so that the site's own sheets can override it.
            config.extra_css.insert(0, _STYLE_SHEET)
        return config

    @event_priority(_AFTER_TRANSLATION)
    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        if files.get_file_from_path(_STYLE_SHEET) is None:
            content = package_files("qtymark").joinpath(_STYLE_SHEET).read_bytes()
            files.append(File.generated(config, _STYLE_SHEET, content=content))
        self._build.note_languages(files)
        for file in files.documentation_pages():
            # A --dirty build skips a page whose output is newer than its source, whatever else has changed.
            if os.path.isfile(file.abs_dest_path) and (
                self._build.project.profile.edition.files or _DEPENDS_ON_OTHER_FILES.search(file.content_string)
            ):
                os.remove(file.abs_dest_path)
        return files

    @event_priority(_AFTER_TRANSLATION)
    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> Navigation:
        typeset_navigation(nav, config, self._build.configuration)
        return nav

    @event_priority(-100)
    def on_page_markdown(self, markdown: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        typeset_front_matter(page, self._build.begin_page(page.file))
        return markdown

    def on_page_content(self, html: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        self._build.current = None
        # A title from the first heading has lost its no-break spaces; the table of contents has them.
        heading = next((item.title for item in page.toc), "")
        if heading != page.title == " ".join(heading.split()):
            page.title = heading
        return html

    @event_priority(100)
    def on_env(self, env: Any, /, *, config: MkDocsConfig, files: Files) -> Any:
        """Every page has been converted by now, and none is written yet."""
        build = self._build
        site = [file for file in files.documentation_pages() if file.page]
        for file in site:
            if file.page and file.page.content and file.src_uri in build.pages:
                uses = partial(build.uses, file, site)
                file.page.content = fill_indexes(file.page.content, build.pages[file.src_uri], uses)
        self._watch(config)
        self._report([build.configuration, *build.pages.values()])
        return env

    def _report(self, pages: list[MarkdownPage]) -> None:
        try:
            found = self._build.project.new_findings(in_order(f for page in pages for f in page.findings()))
        except QtymarkError as error:
            raise PluginError(f"qtymark: {error}") from None
        log_findings([finding for finding in found if finding not in self._reported])
        self._reported.update(found)

    def on_serve(self, server: LiveReloadServer, /, *, config: MkDocsConfig, builder: Any) -> LiveReloadServer:
        self._server = server
        self._watch(config)
        return server

    def _watch(self, config: MkDocsConfig) -> None:
        """MkDocs itself watches the pages' folder. A file that is not there yet is awaited in its folder."""
        if self._server is None:
            return
        for file in self._build.files_used():
            path = file if os.path.isfile(file) else os.path.dirname(file)
            if path not in self._watched and os.path.exists(path) and not is_inside_folder(path, config.docs_dir):
                self._watched.add(path)
                self._server.watch(path, recursive=False)
