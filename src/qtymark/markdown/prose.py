"""Checks the prose and the formulas of the finished tree, and typesets unmarked quantities in it."""

import re
from collections import defaultdict
from html import unescape
from typing import TypeAlias
from xml.etree import ElementTree

from markdown.treeprocessors import Treeprocessor
from markdown.util import ETX, HTML_PLACEHOLDER_RE, STX, AtomicString

from qtymark.documents.markdown_hosts.paragraph import Splice, Stretch, spliced, spliced_html
from qtymark.documents.markdown_hosts.reader import ENTITY, NO_PROSE, HostReader, Visit
from qtymark.markdown.conversion import Conversion, Step
from qtymark.markdown.elements import Content, adopted, content_of, set_content

# The host's stand-in for stashed HTML, an escaped character or anything else; or an entity that it lets through.
_NOT_TEXT = re.compile(f"{STX}(?P<inside>[^{STX}{ETX}]*){ETX}|{ENTITY.pattern}")
# Most fences are code, which need not be read. A formula must be, and so must a title with a role in it.
_IN_FENCE = re.compile(r'[}:]`|math"|arithmatex')

# An element, and a position in its `content_of`.
_Slot: TypeAlias = tuple[ElementTree.Element, int]


class CheckProse(Step, Treeprocessor):
    def run(self, root: ElementTree.Element) -> None:
        conversion = self.conversion
        _apply(_Walk(conversion, conversion.page.check).splices(root), conversion)
        conversion.checked_count = len(self.md.htmlStash.rawHtmlBlocks)


class Autoformat(Step, Treeprocessor):
    def run(self, root: ElementTree.Element) -> None:
        conversion = self.conversion
        if conversion.page.profile.options["autoformat"]:
            _apply(_Walk(conversion, conversion.page.autoformat).splices(root), conversion)


class _Walk:
    def __init__(self, conversion: Conversion, visit: Visit) -> None:
        self.reader = HostReader(visit)
        self.stash = conversion.md.htmlStash.rawHtmlBlocks
        self.checked_count = conversion.checked_count
        self.fence_count = conversion.fence_count

    def splices(self, root: ElementTree.Element) -> list[Splice]:
        self._content(root)
        return self.reader.finish()

    def _content(self, parent: ElementTree.Element) -> None:
        reader = self.reader
        if parent.text:
            self._text(parent.text, (parent, 0))
        for index, child in enumerate(parent):
            # The tag of a comment is a function.
            if isinstance(child.tag, str):
                whole = Stretch((parent, 2 * index + 1))
                reader.start(child.tag, child.attrib, whole)
                if not reader.is_skipping:
                    self._content(child)
                reader.end(child.tag, whole)
            if child.tail:
                self._text(child.tail, (parent, 2 * index + 2))

    def _text(self, text: str, slot: _Slot) -> None:
        reader = self.reader
        is_raw = isinstance(text, AtomicString) and slot[0].tag != "abbr"
        position = 0
        for match in _NOT_TEXT.finditer(text) if STX in text or "&" in text else ():
            reader.text(text[position : match.start()], Stretch(slot, position, match.start(), is_raw))
            position = match.end()
            stretch = Stretch(slot, match.start(), position, is_raw)
            if match["inside"] is None:
                reader.character(unescape(match[0]), stretch)
            elif match["inside"].isdigit():
                reader.character(chr(int(match["inside"])), stretch)
            elif stashed := HTML_PLACEHOLDER_RE.fullmatch(match[0]):
                self._stashed(int(stashed[1]), stretch)
            else:
                reader.opaque()
        reader.text(text[position:], Stretch(slot, position, len(text), is_raw))

    def _stashed(self, index: int, stretch: Stretch) -> None:
        html = self.stash[index] if index < len(self.stash) else None
        if not isinstance(html, str):
            self.reader.opaque()
        elif self.checked_count is not None and index >= self.checked_count:
            # No quantity may take it in, or the dash of `it is --5 kg` would become a minus.
            self.reader.character(unescape(html), None)
        elif index >= self.fence_count:
            self.reader.raw_html(html, index, stretch)
        elif _IN_FENCE.search(html):
            self.reader.start("div", {"class": NO_PROSE})
            self.reader.raw_html(html, index)
            self.reader.end("div")
        else:
            self.reader.opaque()


def _apply(splices: list[Splice], conversion: Conversion) -> None:
    stash = conversion.md.htmlStash.rawHtmlBlocks
    by_node: dict[_Slot | int, list[Splice]] = defaultdict(list)
    for splice in splices:
        by_node[splice.stretch.node].append(splice)
    contents: dict[ElementTree.Element, list[Content]] = {}
    for node, own in by_node.items():
        if isinstance(node, int):
            stash[node] = spliced_html(str(stash[node]), own)
            continue
        parent, position = node
        if parent not in contents:
            contents[parent] = [[item] for item in content_of(parent)]
        (old,) = contents[parent][position]
        contents[parent][position] = _respliced(old, own, parent) if isinstance(old, str) else []
    for parent, content in contents.items():
        set_content(parent, (item for items in content for item in items))


def _respliced(text: str, splices: list[Splice], parent: ElementTree.Element) -> Content:
    # The serialiser escapes nothing in a script.
    if parent.tag == "script":
        return [AtomicString(spliced_html(text, splices))]
    parts = spliced(text, splices, lambda splice: adopted(splice.children))
    if isinstance(text, AtomicString):
        return [AtomicString(part) if isinstance(part, str) else part for part in parts]
    return parts
