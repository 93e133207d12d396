"""The reading phase: the page in hand, and what is stored of it."""

import os
from collections.abc import Collection, Sequence

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.i18n import docname_to_domain

from qtymark.base.version import VERSION
from qtymark.documents.document import Document, syntax_of
from qtymark.docutils.check import Survey
from qtymark.docutils.elements import PAGE
from qtymark.sphinx import store
from qtymark.sphinx.settings import read_project


class Reader:
    def __init__(self, app: Sphinx) -> None:
        self.app = app
        self.page: Document | None = None
        self.has_changes = False

    def begin(self, app: Sphinx) -> None:
        self.project = read_project(app)

    def outdated(self, _app: Sphinx, env: BuildEnvironment, *_changes: Collection[str]) -> list[str]:
        """Sphinx watches conf.py, but not qtymark.toml, the edition file, or our own version."""
        settings = repr(
            (
                VERSION,
                sorted(self.project.options.items()),
                self.project.profile.edition.stamps,
                self.project.has_siunitx,
            )
        )
        changed = vars(env).get("qtymark_settings") != settings
        vars(env)["qtymark_settings"] = settings
        return sorted(env.found_docs) if changed else []

    def open(self, app: Sphinx, docname: str, source: list[str]) -> None:
        path = os.fspath(app.env.doc2path(docname))
        parser = next((name for suffix, name in app.config.source_suffix.items() if path.endswith(suffix)), None)
        self.page = Document(
            source[0], "markdown" if "markdown" in (parser, syntax_of(path)) else "rst", self.project, path
        )

    def page_of(self, document: nodes.document) -> Document:
        # Extensions also parse snippets outside any page.
        return self.page or Document("", "rst", self.project)

    def depend_on(self, document: nodes.document, paths: Sequence[str]) -> None:
        for path in paths if self.page else ():
            self.app.env.note_dependency(path)

    def survey(self, document: nodes.document) -> None:
        env = self.app.env
        # autosummary and others run the transforms on fragments too.
        if self.page is None or os.fspath(document.get("source") or "") != self.page.path:
            return
        survey = Survey(document, self.page, self._catalogue)
        self.depend_on(document, self.page.profile.edition.files)
        for block in survey.blocks:
            block[PAGE] = env.docname
        findings = [tuple(finding) for finding in survey.findings]
        store.records(env)[env.docname] = {
            "findings": findings,
            "units": survey.units,
            "first_section": next((name for node in document.findall(nodes.section) for name in node["ids"]), ""),
            "has_nodes": survey.has_nodes,
            "has_index": bool(survey.indexes),
        }

    def close(self, _app: Sphinx, _doctree: nodes.document) -> None:
        self.page = None

    def _catalogue(self) -> str | None:
        config = self.app.config
        name = docname_to_domain(self.app.env.docname, config.gettext_compact) + ".po"
        paths = (
            os.path.join(self.app.srcdir, folder, config.language, "LC_MESSAGES", name) for folder in config.locale_dirs
        )
        return next(filter(os.path.isfile, paths), None)

    def purge(self, _app: Sphinx, env: BuildEnvironment, docname: str) -> None:
        store.records(env).pop(docname, None)
        self.has_changes = True

    def finish(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Warn, and have the pages with an index written again if any page has changed."""
        store.warn(app)
        return [name for name, record in store.records(env).items() if record["has_index"] and self.has_changes]
