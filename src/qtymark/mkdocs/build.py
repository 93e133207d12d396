"""One build of a site, in one language."""

import os
from collections.abc import Iterable

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File

from qtymark.base.files import is_inside_folder, read_file
from qtymark.base.locales import host_locale
from qtymark.base.options import Options
from qtymark.documents.document import Document
from qtymark.documents.markdown_hosts.page import MarkdownPage
from qtymark.documents.markdown_hosts.paragraph import ROLE
from qtymark.documents.options import profile_for
from qtymark.documents.project import Project
from qtymark.documents.tables.unit_index import Uses
from qtymark.syntax.refs import UnitKey


class Build:
    def __init__(self, folder: str, options: Options, config: MkDocsConfig) -> None:
        i18n = config.plugins.get("i18n")
        theme_language = config.theme.get("language") or config.theme.get("locale")
        self._language = getattr(i18n, "default_language", theme_language)
        self._translations: dict[str, str] = {}
        self.project = Project(
            folder,
            options,
            language=self._language,
            root=folder if is_inside_folder(config.docs_dir, folder) else config.docs_dir,
            language_of=lambda path: self._translations.get(os.path.abspath(path)),
        )
        macros = config.plugins.get("macros")
        include_dir = macros and macros.config.get("include_dir")
        self._template_folders = [os.path.relpath(os.path.join(folder, include_dir or config.docs_dir))]
        self.pages: dict[str, MarkdownPage] = {}
        self.current: MarkdownPage | None = None
        # mkdocs.yml, whose titles are shown in the language that is being built.
        path = config.config_file_path
        text = read_file(path).text if path and os.path.isfile(path) else ""
        # With no role in it there is nothing to place, and it need not be read.
        text = text if ROLE.search(text) else ""
        self.configuration = MarkdownPage(
            Document(text, "markdown", self.project, os.path.relpath(path or "mkdocs.yml"))
        )
        shown = getattr(i18n, "current_language", None)
        if shown and shown != self._language and (locale := host_locale(shown)):
            self.configuration.profile = profile_for(self.project.options, {"locale": locale})

    def note_languages(self, files: Iterable[File]) -> None:
        """mkdocs-static-i18n marks each file with the language that it is written in."""
        for file in files:
            language = getattr(file, "locale", self._language)
            if file.abs_src_path and language != self._language:
                self._translations[os.path.abspath(file.abs_src_path)] = str(language)

    def begin_page(self, file: File) -> MarkdownPage:
        self.current = self.pages[file.src_uri] = self._open(file)
        self.current.places.template_folders = self._template_folders
        return self.current

    def _open(self, file: File) -> MarkdownPage:
        """The file, not the Markdown that MkDocs hands over: that has lost its front matter, and so its lines."""
        path = os.path.relpath(file.abs_src_path) if file.abs_src_path else file.src_uri
        return MarkdownPage(Document(file.content_string, "markdown", self.project, path))

    def uses(self, index: File, site: list[File], folder: str) -> Uses:
        """The pages under a folder that use each unit, as links from the page of an index."""
        uses: dict[UnitKey, list[tuple[str, str]]] = {}
        for file in site:
            if not folder or is_inside_folder(file.abs_src_path or "", folder):
                title = str((file.page and file.page.title) or file.name)
                # A --dirty build has not converted every page.
                page = self.pages.get(file.src_uri)
                for key in page.units if page else self._open(file).units_in_source():
                    uses.setdefault(key, []).append((title, file.url_relative_to(index)))
        return uses

    def files_used(self) -> set[str]:
        """What the result depends on beside the pages: data, editions, settings and the baseline."""
        project = self.project
        own = [project.config_file, project.baseline_file(), *project.profile.edition.files]
        return {os.path.abspath(path) for page in self.pages.values() for path in page.files} | {
            os.path.abspath(path) for path in own if path
        }
