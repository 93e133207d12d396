"""The text of a paragraph as its reader sees it, and the typesetting of the quantities in it."""

import re
from bisect import bisect_right

from docutils import nodes

from qtymark.base.prose import OPAQUE, raised
from qtymark.documents.formats.inline import LINK_ROLES
from qtymark.documents.prose.check import Sighting
from qtymark.documents.roles import render_role
from qtymark.docutils.elements import role_node
from qtymark.units.profile import Profile

_ADDRESS = re.compile(r"://\S*|(?<=\bwww)\.\S+")
# MyST keeps inline HTML as raw tags around ordinary text.
_RAW_OPENER = re.compile(r"<(sup|sub|code|kbd|samp|tt|var)\b", re.IGNORECASE)


class NodeProse:
    def __init__(self, element: nodes.Element) -> None:
        self._pieces: list[str] = []
        self._starts: list[int] = []
        # The node behind each piece, unless the piece stands for something that a quantity cannot hold.
        self._nodes: list[nodes.Node | None] = []
        self._length = 0
        self._inside_tag = ""
        self._read(element)
        text = "".join(self._pieces).replace("\n", " ")
        self.text = _ADDRESS.sub(lambda match: OPAQUE * len(match[0]), text) if "//" in text or "www" in text else text

    def _add(self, text: str, node: nodes.Node | None = None) -> None:
        self._pieces.append(text)
        self._starts.append(self._length)
        self._nodes.append(node)
        self._length += len(text)

    def _read(self, element: nodes.Element) -> None:
        for child in element.children:
            if isinstance(child, nodes.superscript) or (self._inside_tag == "sup" and isinstance(child, nodes.Text)):
                self._add(raised(child.astext()), child)
            elif isinstance(child, nodes.Text):
                self._add(OPAQUE if self._inside_tag else child.astext(), child)
            elif isinstance(child, nodes.raw):
                opener = _RAW_OPENER.match(child.astext())
                was_sup, self._inside_tag = self._inside_tag == "sup", opener[1].lower() if opener else ""
                self._add("" if was_sup or self._inside_tag == "sup" else OPAQUE, child)
            elif isinstance(child, nodes.Element) and _holds_prose(child):
                self._add(OPAQUE)
                self._read(child)
                self._add(OPAQUE)
            else:
                self._add(OPAQUE)

    def typeset(self, sightings: list[Sighting], profile: Profile) -> None:
        """Put each quantity into a node of its own. The last goes first, so the others' offsets hold."""
        for sighting in reversed(sightings):
            first, last = (bisect_right(self._starts, offset) - 1 for offset in (sighting.start, sighting.end - 1))
            head = self._pieces[first][: sighting.start - self._starts[first]]
            tail = self._pieces[last][sighting.end - self._starts[last] :]
            if not tail and self._pieces[last + 1 : last + 2] == [""] and self._pieces[last - 1] == "":
                # The closing tag of <sup>2</sup>.
                last += 1
            old = self._nodes[first]
            # Splitting text with an escape in it would expose an escaped quote to smartquotes.
            escaped = any("\0" in str(node).replace("\0 ", "") for node in (old, self._nodes[last]))
            if not isinstance(old, nodes.Text) or escaped:
                continue
            reading = render_role(sighting.role or "", "qty", profile)
            node = role_node(reading, self.text[sighting.start : sighting.end])
            parent = old.parent
            # Text nodes are equal when their text is, so `index` could find another one.
            at = next(index for index, child in enumerate(parent.children) if child is old)
            self._pieces[first], self._nodes[first] = head, (before := nodes.Text(head))
            parent[at : at + last - first + 1] = [before, node, nodes.Text(tail)]


def _holds_prose(node: nodes.Element) -> bool:
    """Sphinx wraps the text of a field in a bare inline, and that of a link in a cross-reference and an inline."""
    if type(node) is nodes.inline:
        return not node["classes"] or _is_link(node.parent)
    return type(node) in (nodes.emphasis, nodes.strong, nodes.reference) or _is_link(node)


def _is_link(node: nodes.Element) -> bool:
    return node.get("reftype") == "myst" or (node.get("reftype") in LINK_ROLES and node.get("refexplicit"))
