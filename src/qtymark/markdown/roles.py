"""A role is its name before what the host has taken for a code span."""

import re
from html import unescape
from xml.etree import ElementTree

from markdown.inlinepatterns import HTML_RE, InlineProcessor
from markdown.util import HTML_PLACEHOLDER_RE, INLINE_PLACEHOLDER

from qtymark.documents.markdown_hosts.paragraph import ROLE_NAME
from qtymark.documents.markdown_hosts.reader import VERBATIM_TAGS
from qtymark.markdown.conversion import Conversion
from qtymark.markdown.elements import adopted, set_content
from qtymark.typeset.writers.tree import html_tree

_ROLE = ROLE_NAME + INLINE_PLACEHOLDER % "(?P<node>[0-9]+)"
_INLINE_HTML = re.compile(HTML_RE, re.DOTALL)
_TAG_NAME = re.compile(r"<(/?)([\w-]+)")


class RoleProcessor(InlineProcessor):
    def __init__(self, conversion: Conversion) -> None:
        super().__init__(_ROLE, conversion.md)
        self.conversion = conversion

    def handleMatch(  # type: ignore[override]
        self, m: re.Match[str], data: str
    ) -> tuple[ElementTree.Element | None, int | None, int | None]:
        code = self.conversion.md.treeprocessors["inline"].stashed_nodes.get(m["node"])  # type: ignore[attr-defined]
        if not isinstance(code, ElementTree.Element) or code.tag != "code" or _is_in_html(data, m.start()):
            return None, None, None
        runs = self.conversion.page.role(m["braced"] or m["coloned"], self._typed(code))
        element = ElementTree.Element("span", {"class": "qty-role"})
        set_content(element, adopted(html_tree(runs)))
        is_one_value = len(element) == 1 and not element.text and not element[0].tail and element[0].get("class")
        return element[0] if is_one_value else element, m.start(), m.end()

    def _typed(self, code: ElementTree.Element) -> str:
        """pymdownx.inlinehilite may have highlighted the span, and stashed the result."""
        stash = self.conversion.md.htmlStash.rawHtmlBlocks
        html = HTML_PLACEHOLDER_RE.sub(lambda m: _INLINE_HTML.sub("", str(stash[int(m[1])])), code.text or "")
        return unescape(html)


def _is_in_html(data: str, offset: int) -> bool:
    """True inside a tag, a comment, or an element such as <code>. The host takes those out only later."""
    verbatim = ""
    for html in _INLINE_HTML.finditer(data) if "<" in data else ():
        if html.end() > offset:
            return bool(verbatim) or html.start() < offset
        tag = _TAG_NAME.match(html[0])
        is_closing, name = (bool(tag[1]), tag[2].lower()) if tag else (False, "")
        if is_closing and name == verbatim:
            verbatim = ""
        elif not is_closing and not verbatim and name in VERBATIM_TAGS and not html[0].endswith("/>"):
            verbatim = name
    return False
