"""Roles in places where Sphinx or another extension parses no markup."""

import unicodedata

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from qtymark.base.words import Words
from qtymark.documents.document import Document
from qtymark.documents.roles import ROLE_IN_TEXT, render_text_with_roles
from qtymark.docutils.markup import note_findings
from qtymark.typeset.writers.text import write_text

_RAW_ROLE = Words('"{role}" is printed as typed, since no markup is parsed there; write the quantity as plain text')
_QUOTES_MARKUP = (nodes.literal, nodes.FixedTextElement, nodes.raw, nodes.math, nodes.system_message, nodes.problematic)
_logger = logging.getLogger("qtymark")


def typeset_toctrees(document: nodes.document, page: Document) -> None:
    """The titles and the caption of a toctree are plain strings."""
    for toctree in document.findall(addnodes.toctree):
        titles = [toctree.get("caption"), *(title for title, _ in toctree["entries"])]
        roles = {t: render_text_with_roles(t, page.profile) for t in titles if t and ROLE_IN_TEXT.search(t)}
        texts = {title: write_text(rendering.runs) for title, rendering in roles.items()}
        toctree["caption"] = texts.get(toctree.get("caption"), toctree.get("caption"))
        toctree["entries"] = [(texts.get(title, title), target) for title, target in toctree["entries"]]
        findings = [finding for rendering in roles.values() for finding in rendering.findings]
        note_findings(toctree, findings, toctree.source, toctree.line)


def warn_of_raw_roles(doctree: nodes.document, docname: str, language: str) -> None:
    """Extensions such as sphinx-needs put a title into the page only now, as text."""
    for text in doctree.findall(nodes.Text):
        role = ROLE_IN_TEXT.search(text) if "`" in text else None
        if role and not _is_quoted(text.parent):
            message = _RAW_ROLE.fill(role=role[0]).say(language)
            _logger.warning("%s", message, type="qtymark", subtype="syntax", location=docname)


def _is_quoted(node: nodes.Element | None) -> bool:
    return node is not None and (isinstance(node, _QUOTES_MARKUP) or _is_quoted(node.parent))


def resolve_term(
    app: Sphinx, env: BuildEnvironment, reference: addnodes.pending_xref, content: nodes.Element
) -> nodes.reference | None:
    """A glossary entry with a role in it has no-break spaces and raised digits, which nobody types in a link."""
    if reference["reftype"] == "term":
        wanted = _as_typed(reference["reftarget"])
        for name, _, kind, docname, anchor, _ in env.get_domain("std").get_objects():
            if kind == "term" and _as_typed(name) == wanted:
                return make_refnode(app.builder, reference["refdoc"], docname, anchor, content)
    return None


def _as_typed(term: str) -> str:
    return "".join(unicodedata.normalize("NFKC", term).casefold().replace("−", "-").replace("^", "").split())
