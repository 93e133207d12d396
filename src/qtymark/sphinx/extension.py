"""Connects qtymark to Sphinx."""

import os
import shutil
from typing import Any

from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util.typing import ExtensionMetadata

from qtymark.base.options import OPTIONS
from qtymark.base.version import VERSION
from qtymark.documents.formats.directives import OWN_DIRECTIVES
from qtymark.documents.roles import ROLES
from qtymark.docutils.markup import make_role
from qtymark.docutils.tables import make_directive
from qtymark.sphinx import store, writing
from qtymark.sphinx.leftovers import resolve_term
from qtymark.sphinx.reading import Reader
from qtymark.sphinx.settings import PREFIX
from qtymark.sphinx.unitcheck import UnitCheckBuilder, write_reports

_ASSETS = os.path.join(os.path.dirname(os.path.dirname(__file__)), "assets")


def setup_extension(app: Sphinx) -> ExtensionMetadata:
    reader = Reader(app)

    class CheckTransform(SphinxTransform):
        # After translations and substitutions; before smartquotes changes the text and the toc copies it.
        default_priority = 700

        def apply(self, **kwargs: Any) -> None:
            reader.check(self.document)

    for name in OPTIONS:
        app.add_config_value(PREFIX + name, None, "env")
    for name in ROLES:
        app.add_role(name, make_role(name, reader))
    for name in OWN_DIRECTIVES:
        app.add_directive(name, make_directive(name, reader))
    app.add_transform(CheckTransform)
    app.add_builder(UnitCheckBuilder)
    writing.setup(app)
    app.add_css_file("qtymark.css")
    app.add_latex_package("qtymark")

    app.connect("builder-inited", reader.begin)
    app.connect("builder-inited", _copy_assets)
    app.connect("env-get-outdated", reader.outdated)
    app.connect("env-purge-doc", reader.purge)
    # Late, to see the source as other extensions have left it.
    app.connect("source-read", reader.open, priority=900)
    app.connect("doctree-read", reader.close, priority=900)
    app.connect("env-merge-info", store.merge)
    app.connect("env-updated", reader.finish)
    app.connect("doctree-resolved", lambda app, tree, name: writing.prepare(app, tree, name, reader.project.profile))
    app.connect("doctree-resolved", reader.resolved, priority=900)
    app.connect("missing-reference", resolve_term, priority=900)
    app.connect("build-finished", writing.restore_spaces)
    app.connect("build-finished", lambda app, error: write_reports(app, reader.project, error))
    return {
        "version": VERSION,
        "env_version": store.ENVIRONMENT_VERSION,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }


def _copy_assets(app: Sphinx) -> None:
    """Before any page is written, so that epub packs the style sheet and links carry its checksum."""
    target = {"html": "_static/qtymark.css", "latex": "qtymark.sty"}.get(app.builder.format)
    if target:
        path = os.path.join(app.outdir, target)
        os.makedirs(os.path.dirname(path), exist_ok=True)
        shutil.copyfile(os.path.join(_ASSETS, os.path.basename(target)), path)
