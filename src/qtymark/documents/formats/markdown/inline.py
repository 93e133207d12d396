"""The inline markup of a Markdown block.

The parse is plain CommonMark. Roles and formulas are then found in what it took for text and code, so no extension
can expose a link's target or a code span as prose.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from typing import Any

from markdown_it.token import Token

from qtymark.base.prose import LATER_MARKDOWN, OPAQUE, Span, raised
from qtymark.documents.formats import html
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.markdown.maths import find_formulas
from qtymark.documents.formats.markdown.tokens import markup_tokens, placed
from qtymark.documents.formats.passage import ROLE_NAMES, Context, PassageBuilder
from qtymark.documents.formats.reading import Comment, Item, Part, Role, Structure, unproved
from qtymark.documents.formats.windows import in_stretches

_ROLE_NAME = re.compile(rf"(?:\{{([\w:+-]+)\}}|(?<![\w:]):({'|'.join(ROLE_NAMES)}):)\Z")
_LONGEST_ROLE_NAME = 60
_TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)")
_CARET = re.compile(r"\^([-−]?[0-9o]{1,3})\^")
_LABEL = re.compile(r"\[[^\[\]]{1,200}\]")
_OWN_ID = re.compile(r"\{:?\s*#[^{}]+\}\s*\Z")


def blocks(excerpt: Excerpt, context: Context, env: dict[str, Any]) -> Iterator[Item]:
    return in_stretches(excerpt, partial(read_inline, context=context, env=env), context.heading)


def read_inline(block: Excerpt, context: Context, env: dict[str, Any]) -> Iterator[Part]:
    tokens = markup_tokens(block.text, env)
    for token, span in tokens:
        if token.type not in ("softbreak", "text_special"):
            content = "" if token.type == "image" or _role_name(block.text, 0, span) in ROLE_NAMES else token.content
            yield Structure(block.place(*span), (token.type, content, *token.attrs.values()))
    if context.setting == "heading" and not _OWN_ID.search(block.text):
        yield Structure(block.place(), _anchors(block.text), pliable=True)
    inline = _Inline(PassageBuilder(block, context))
    formulas = find_formulas(block.text, tokens)[::-1]
    for token, span in tokens:
        while formulas and formulas[-1][0].start <= span.start:
            inline.formula(*formulas.pop())
        inline.token(token, span)
    while formulas:
        inline.formula(*formulas.pop())
    yield from inline.finish()


def _role_name(text: str, floor: int, code: Span) -> str:
    name = _ROLE_NAME.search(text, max(floor, code.start - _LONGEST_ROLE_NAME), code.start)
    return name[1] or name[2] if name else ""


def _anchors(heading: str) -> tuple[str, str]:
    """What decides the anchor on GitHub and in Python-Markdown, and what decides it in docutils."""
    plain = unicodedata.normalize("NFKD", heading.lower()).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w -]", "", heading.lower()), re.sub(r"[^a-z0-9]+", "-", plain).strip("-")


class _Inline:
    def __init__(self, builder: PassageBuilder) -> None:
        self.builder = builder
        self.text = builder.block.text
        # The tag that opened an element with no prose in it, such as <code> or <sup>.
        self.element: tuple[str, Span] | None = None

    def formula(self, whole: Span, content: Span) -> None:
        if self.element is None and whole.start >= self.builder.position:
            self._text_up_to(whole.start)
            self.builder.formula(whole, content)

    def token(self, token: Token, span: Span) -> None:
        builder = self.builder
        if span.start < builder.position or token.type == "softbreak":
            return
        if self.element:
            self._inside_element(token, span, *self.element)
            return
        self._text_up_to(span.start)
        if token.type == "code_inline":
            self._code(builder, token, span)
        elif token.type == "html_inline":
            self._tag(token.content, span)
        elif token.type in ("em_open", "em_close"):
            builder.italic(*span, opens=token.nesting > 0)
        elif token.type == "image":
            self._image(token, span)
        elif token.type == "link_open":
            builder.show(span.start, span.end if token.markup == "autolink" else span.start + 1)
        elif token.type == "text_special":
            builder.show(*span, token.content.replace("\n", " "))
        else:
            builder.show(*span, "" if token.type in ("text", "strong_open", "strong_close") else OPAQUE)

    def finish(self) -> Iterator[Part]:
        if self.element:
            self.builder.show(self.element[1].start, len(self.text))
        self._text_up_to(len(self.text))
        return self.builder.finish(LATER_MARKDOWN)

    def _text_up_to(self, end: int) -> None:
        for label in _LABEL.finditer(self.text, self.builder.position, end):
            # A file that the host appends may define it as a link.
            self.builder.parts.append(unproved(self.builder.block.part(*label.span())))
        for caret in _CARET.finditer(self.text, self.builder.position, end):
            self.builder.show(*caret.span(), raised(caret[1]))

    def _code(self, builder: PassageBuilder, token: Token, span: Span) -> None:
        name = _role_name(self.text, builder.position, span)
        start = span.start - len(f"{{{name}}}") if name else span.start
        builder.role(name, Span(start, span.end), Span(span.start + len(token.markup), span.end - len(token.markup)))

    def _roles_in(self, tokens: list[tuple[Token, Span]]) -> None:
        """Where the text is not prose, roles still count."""
        inner = PassageBuilder(self.builder.block, Context(is_prose=False))
        for token, span in tokens:
            if token.type == "code_inline":
                self._code(inner, token, span)
        self.builder.parts += (part for part in inner.parts if isinstance(part, Role))

    def _image(self, token: Token, span: Span) -> None:
        """Alternative text is often a file name."""
        self._roles_in(placed(token.children or [], span.start + len("![")))
        self.builder.show(*span)

    def _tag(self, tag: str, span: Span) -> None:
        found = _TAG.match(tag)
        is_closing, name = (bool(found[1]), found[2].lower()) if found else (False, "")
        if tag.startswith("<!--"):
            self.builder.parts.append(
                Comment(self.builder.block.part(span.start + 4, max(span.end - 3, span.start + 4)))
            )
        if tag in ("<!-->", "<!--->"):
            # Python-Markdown and older parsers read on to the next `-->`.
            self.builder.parts.append(unproved(self.builder.block.part(span.start, len(self.text))))
        if name in html.NOT_PROSE and not is_closing and not tag.endswith("/>"):
            self.element = name, span
        elif name in html.ITALIC:
            self.builder.italic(*span, opens=not is_closing)
        else:
            self.builder.show(*span, "" if name in html.UNSEEN else OPAQUE)

    def _inside_element(self, token: Token, span: Span, name: str, opener: Span) -> None:
        if name in ("sub", "sup"):
            self._roles_in([(token, span)])
        if token.type == "html_inline" and token.content.lower().startswith(f"</{name}"):
            seen = raised(self.text[opener.end : span.start].replace("&minus;", "-")) if name == "sup" else OPAQUE
            self.builder.show(opener.start, span.end, seen)
            self.element = None
