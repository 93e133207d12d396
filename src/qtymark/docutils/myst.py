"""Roles that a Markdown parser passes over: the `:qty:` spelling, any in alternative text, and all in nbsphinx."""

import re

from docutils import nodes

from qtymark.documents.document import Document
from qtymark.documents.roles import ROLE_IN_TEXT, ROLES, render_role, render_text_with_roles
from qtymark.docutils.elements import role_node
from qtymark.docutils.markup import note_findings
from qtymark.typeset.writers.text import write_text

_ROLE_NAME = re.compile(r"(?:(?<![\w:]):({0}):|(?<![\\\x00])\{{({0})\}})(?:\x00 )?\Z".format("|".join(ROLES)))
_ALT_TEXT = re.compile(r"!\[((?:[^\[\]`]|`[^`]*`){1,1000})\][(\[]")


def complete_roles(document: nodes.document, page: Document) -> None:
    for literal in list(document.findall(nodes.literal)):
        _read_colon_role(literal, page)
    typed = [alt for alt in _ALT_TEXT.findall(page.source.text) if ROLE_IN_TEXT.search(alt)]
    for image in document.findall(nodes.image) if typed else ():
        # MyST has kept the words around the roles, and those tell the images apart.
        alt = next((alt for alt in typed if _words(ROLE_IN_TEXT.sub(" ", alt)) == _words(_bare(image))), None)
        if alt is not None:
            typed.remove(alt)
            reading = render_text_with_roles(alt, page.profile)
            image["alt"] = write_text(reading.runs)
            note_findings(image, reading.findings, image.source, image.line)


def _bare(image: nodes.image) -> str:
    return re.sub(r":\w+:", " ", image.get("alt", ""))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


def _read_colon_role(literal: nodes.literal, page: Document) -> None:
    parent = literal.parent
    at = parent.index(literal)
    before = parent[at - 1] if at else None
    name = _ROLE_NAME.search(before) if isinstance(before, nodes.Text) else None
    # MyST reads `{qty}` itself, so there it can only have been escaped.
    if name and (name[1] or page.syntax == "notebook"):
        reading = render_role(literal.astext(), ROLES[name[1] or name[2]], page.profile, page.folder)
        node = role_node(reading, literal.rawsource)
        note_findings(node, reading.findings, literal.source, literal.line)
        parent[at - 1 : at + 1] = [nodes.Text(name.string[: name.start()]), node]
