"""The text of a paragraph as its reader sees it, and the typesetting of the quantities in it."""

import re
from bisect import bisect_right

from docutils import nodes

from qtymark.base.prose import OPAQUE, Prose, Setting, Span, masked, raised
from qtymark.documents.formats.passage import LINK_ROLES
from qtymark.documents.prose.check import Sighting
from qtymark.documents.roles import Rendering
from qtymark.docutils.elements import role_node

# MyST keeps inline HTML as raw tags around ordinary text.
_RAW_OPENER = re.compile(r"<(sup|sub|code|kbd|samp|tt|var)\b", re.IGNORECASE)
_RAW_UNSEEN = re.compile(r"</?(?:[abius]|em|strong|span|small|mark|font|abbr|nobr)\b", re.IGNORECASE)


class NodeProse:
    def __init__(self, element: nodes.Element, setting: Setting) -> None:
        self._pieces: list[str] = []
        self._starts: list[int] = []
        # The node behind each piece, unless the piece stands for something that a typeset quantity cannot hold.
        self._nodes: list[nodes.Node | None] = []
        self._length = 0
        self._inside_tag = ""
        self._italic: list[Span] = []
        self._formulas: list[tuple[int, str]] = []
        self._read(element)
        text = masked("".join(self._pieces).replace("\n", " "))
        self.prose = Prose(text, setting, tuple(sorted(self._italic)), tuple(self._formulas))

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
                self._tag(child)
            elif isinstance(child, nodes.Element) and _holds_prose(child):
                self._inline(child)
            else:
                if isinstance(child, nodes.math):
                    self._formulas.append((self._length, child.astext()))
                self._add(OPAQUE)

    def _tag(self, tag: nodes.raw) -> None:
        opener = _RAW_OPENER.match(tag.astext())
        was_sup, self._inside_tag = self._inside_tag == "sup", opener[1].lower() if opener else ""
        if was_sup or self._inside_tag == "sup":
            self._add("", tag)
        else:
            self._add("" if _RAW_UNSEEN.match(tag.astext()) else OPAQUE)

    def _inline(self, element: nodes.Element) -> None:
        edge = OPAQUE if isinstance(element, nodes.reference) or _is_link(element) else ""
        self._add(edge)
        start = self._length
        self._read(element)
        if isinstance(element, nodes.emphasis):
            self._italic.append(Span(start, self._length))
        self._add(edge)

    def typeset(self, quantities: list[tuple[Sighting, Rendering]]) -> None:
        """Put each quantity into a node of its own. The last goes first, so the others' offsets hold."""
        for sighting, rendering in reversed(quantities):
            first, last = (bisect_right(self._starts, offset) - 1 for offset in (sighting.start, sighting.end - 1))
            head = self._pieces[first][: sighting.start - self._starts[first]]
            tail = self._pieces[last][sighting.end - self._starts[last] :]
            if not tail and isinstance(self._nodes[last - 1], nodes.raw) and self._pieces[last + 1 : last + 2] == [""]:
                # The closing tag of <sup>2</sup>.
                last += 1
            covered = self._nodes[first : last + 1]
            old = covered[0]
            # Splitting text with an escape in it would expose an escaped quote to smartquotes.
            is_escaped = any("\0" in str(node).replace("\0 ", "") for node in (old, covered[-1]))
            if not isinstance(old, nodes.Text) or is_escaped or any(node is None for node in covered):
                continue
            node = role_node(rendering, self.prose.text[sighting.start : sighting.end])
            parent = old.parent
            # Text nodes are equal when their text is, so `index` could find another one.
            at = next(index for index, child in enumerate(parent.children) if child is old)
            self._pieces[first], self._nodes[first] = head, (before := nodes.Text(head))
            parent[at : at + len(covered)] = [before, node, nodes.Text(tail)]


def _holds_prose(node: nodes.Element) -> bool:
    """Sphinx wraps the text of a field in a bare inline, and that of a link in a cross-reference and an inline."""
    if type(node) is nodes.inline:
        return not node["classes"] or _is_link(node.parent)
    if type(node) is nodes.reference:
        # Without a target of its own, a link's text is a name.
        return "refuri" in node or "refname" not in node
    return type(node) in (nodes.emphasis, nodes.strong) or _is_link(node)


def _is_link(node: nodes.Element) -> bool:
    return node.get("reftype") == "myst" or (node.get("reftype") in LINK_ROLES and bool(node.get("refexplicit")))
