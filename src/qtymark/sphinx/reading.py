"""The reading phase: the page in hand, and what is stored of it."""

import os
from collections.abc import Collection, Sequence

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.i18n import docname_to_domain

from qtymark.base.errors import MalformedError
from qtymark.base.version import VERSION
from qtymark.documents.document import Document
from qtymark.documents.formats import Syntax, syntax_of
from qtymark.documents.roles import ROLE_IN_TEXT
from qtymark.docutils.check import DoctreeCheck
from qtymark.sphinx import store
from qtymark.sphinx.leftovers import typeset_toctrees, warn_of_raw_roles
from qtymark.sphinx.settings import read_project
from qtymark.sphinx.unitcheck import UnitCheckBuilder


class Reader:
    def __init__(self, app: Sphinx) -> None:
        self.app = app
        self.page: Document | None = None
        self.has_changes = self.has_roles = False

    def begin(self, app: Sphinx) -> None:
        self.project = read_project(app)
        # Only the reports of this builder say whether a fix is safe.
        self.proves = app.builder.name == UnitCheckBuilder.name

    def outdated(self, _app: Sphinx, env: BuildEnvironment, *_changes: Collection[str]) -> list[str]:
        """Sphinx watches conf.py, but not qtymark.toml, the edition file, or our own version."""
        settings = repr(
            (
                VERSION,
                sorted(self.project.options.items()),
                self.project.profile.edition.stamps,
                self.project.has_siunitx,
                sorted(self.project.own_macros),
                self.project.preamble,
                self.proves,
            )
        )
        changed = vars(env).get("qtymark_settings") != settings
        vars(env)["qtymark_settings"] = settings
        return sorted(env.found_docs) if changed else []

    def open(self, app: Sphinx, docname: str, source: list[str]) -> None:
        path = os.fspath(app.env.doc2path(docname))
        parser = next((name for suffix, name in app.config.source_suffix.items() if path.endswith(suffix)), None)
        by_suffix = syntax_of(path)
        syntax: Syntax = "markdown" if parser == "markdown" else "rst"
        syntax = by_suffix if by_suffix in ("markdown", "quarto", "notebook") else syntax
        self.has_roles = ROLE_IN_TEXT.search(source[0]) is not None
        try:
            self.page = Document(source[0], syntax, self.project, path)
        except MalformedError:
            # Its own parser says what is wrong.
            self.page = Document("", "markdown", self.project, path)

    def page_of(self, document: nodes.document) -> Document:
        # Extensions also parse snippets outside any page.
        return self.page or Document("", "rst", self.project)

    def depend_on(self, document: nodes.document, paths: Sequence[str]) -> None:
        for path in paths if self.page else ():
            self.app.env.note_dependency(path)

    def check(self, document: nodes.document) -> None:
        env = self.app.env
        # autosummary and others run the transforms on fragments too.
        if self.page is None or os.fspath(document.get("source") or "") != self.page.path:
            return
        if self.has_roles:
            typeset_toctrees(document, self.page)
        check = DoctreeCheck(document, self.page, self._catalogue)
        self.depend_on(document, self.page.profile.edition.files)
        findings = [tuple(finding) for finding in check.origins.findings(prove=self.proves)]
        store.records(env)[env.docname] = {
            "findings": findings,
            "units": check.units,
            "first_section": next((name for node in document.findall(nodes.section) for name in node["ids"]), ""),
            "has_nodes": check.has_nodes,
            "has_roles": self.has_roles,
            "has_index": bool(check.indexes),
        }

    def close(self, _app: Sphinx, _doctree: nodes.document) -> None:
        self.page = None

    def resolved(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if any(record["has_roles"] for record in store.records(app.env).values()):
            warn_of_raw_roles(doctree, docname, self.project.profile.language)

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
        store.warn(app, self.project)
        return [name for name, record in store.records(env).items() if record["has_index"] and self.has_changes]
