"""The text of a paragraph as its reader sees it, and the typesetting of the quantities in it."""

import re
from bisect import bisect_right

from docutils import nodes

from qtymark.doctree.nodes import UNITS, quantity_node
from qtymark.markup.passage import OPAQUE, raised
from qtymark.profile import Profile
from qtymark.prose.review import Sighting
from qtymark.roles import read_role

_ADDRESS = re.compile(r"://\S*|(?<=\bwww)\.\S+")
# MyST keeps inline HTML as raw tags around ordinary text.
_RAW_OPENER = re.compile(r"<(sup|sub|code|kbd|samp|tt|var)\b", re.IGNORECASE)


class Prose:
    def __init__(self, element: nodes.Element) -> None:
        self._pieces: list[str] = []
        self._starts: list[int] = []
        self._nodes: list[nodes.Text | None] = []
        self._length = 0
        self._inside_tag = ""
        self._read(element)
        text = "".join(self._pieces).replace("\n", " ")
        self.text = _ADDRESS.sub(lambda match: OPAQUE * len(match[0]), text) if "//" in text or "www" in text else text

    def _add(self, text: str, node: nodes.Text | None = None) -> None:
        self._pieces.append(text)
        self._starts.append(self._length)
        self._nodes.append(node)
        self._length += len(text)

    def _read(self, element: nodes.Element) -> None:
        for child in element.children:
            if isinstance(child, nodes.Text):
                if self._inside_tag:
                    self._add(raised(child.astext()) if self._inside_tag == "sup" else OPAQUE)
                else:
                    self._add(child.astext(), child)
            elif isinstance(child, nodes.superscript):
                self._add(raised(child.astext()))
            elif isinstance(child, nodes.raw):
                opener = _RAW_OPENER.match(child.astext())
                was_sup, self._inside_tag = self._inside_tag == "sup", opener[1].lower() if opener else ""
                self._add("" if was_sup or self._inside_tag == "sup" else OPAQUE)
            elif type(child) in (nodes.emphasis, nodes.strong, nodes.reference) and isinstance(child, nodes.Element):
                self._add(OPAQUE)
                self._read(child)
                self._add(OPAQUE)
            else:
                self._add(OPAQUE)

    def typeset(self, sightings: list[Sighting], profile: Profile) -> None:
        """Put each quantity that lies within one text node into a node of its own."""
        by_piece: dict[int, list[Sighting]] = {}
        for sighting in sightings:
            index = bisect_right(self._starts, sighting.start) - 1
            if sighting.end <= self._starts[index] + len(self._pieces[index]):
                by_piece.setdefault(index, []).append(sighting)
        for index, found in by_piece.items():
            old, text, offset = self._nodes[index], self._pieces[index], self._starts[index]
            # Splitting text with an escape in it would expose the escaped quote to smartquotes.
            if old is None or "\0" in str(old).replace("\0 ", ""):
                continue
            new: list[nodes.Node] = []
            position = 0
            for sighting in found:
                reading = read_role(sighting.role or "", "qty", profile)
                node = quantity_node(reading.runs, text[sighting.start - offset : sighting.end - offset])
                node[UNITS] = [ref.key for ref in reading.units]
                new += [nodes.Text(text[position : sighting.start - offset]), node]
                position = sighting.end - offset
            parent = old.parent
            # Text nodes are equal when their text is, so `replace` could take another one.
            at = next(i for i, child in enumerate(parent.children) if child is old)
            parent[at : at + 1] = [*new, nodes.Text(text[position:])]
