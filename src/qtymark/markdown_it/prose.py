"""Checks the prose and the formulas in a stream of tokens, and typesets unmarked quantities in it."""

from collections import defaultdict

from markdown_it.token import Token

from qtymark.documents.markdown_hosts.page import MarkdownPage
from qtymark.documents.markdown_hosts.paragraph import Paragraph, Splice, Stretch, spliced, spliced_html
from qtymark.documents.markdown_hosts.reader import NO_PROSE, HostReader
from qtymark.markdown_it.tokens import OURS, inline_tokens, settle_alt

_HTML = ("html_block", "html_inline")
_TEXT = ("text", "text_special", "softbreak")


def check_and_autoformat(tokens: list[Token], page: MarkdownPage) -> None:
    def visit(paragraph: Paragraph) -> list[Splice]:
        # A plugin makes a heading's anchor from its text, and would drop a no-break space from it.
        formats = page.profile.options["autoformat"] and paragraph.setting != "heading"
        return page.check(paragraph) + (page.autoformat(paragraph) if formats else [])

    by_token: dict[int, list[Splice]] = defaultdict(list)
    for splice in _splices(tokens, HostReader(visit)):
        by_token[id(splice.stretch.node)].append(splice)
    if by_token:
        tokens[:] = _with_splices(tokens, by_token)


def _splices(tokens: list[Token], reader: HostReader) -> list[Splice]:
    for token in tokens:
        if token.type == "inline":
            if OURS in token.meta:
                reader.start("td", {"class": NO_PROSE})
            for child in token.children or ():
                _read(child, reader)
            if OURS in token.meta:
                reader.end("td")
        elif OURS not in token.meta:
            _read(token, reader)
    return reader.finish()


def _read(token: Token, reader: HostReader) -> None:
    whole = Stretch(token, 0, len(token.content))
    if OURS in token.meta:
        if token.type == "text_special":
            reader.opaque()
    elif token.type == "text":
        reader.text(token.content, whole)
    elif token.type in _TEXT:
        reader.character(token.content or "\n", whole)
    elif token.type in _HTML:
        reader.raw_html(token.content, token, whole if token.type == "html_inline" else None)
    elif _is_formula(token):
        reader.formula(token.content, whole, is_block=token.block)
    elif token.nesting and token.tag:
        if token.nesting > 0:
            reader.start(token.tag, token.attrs, whole)
        else:
            reader.end(token.tag, whole)
    elif token.type in ("hardbreak", "image"):
        settle_alt(token)
        reader.start(token.tag, token.attrs)
    else:
        reader.opaque()


def _is_formula(token: Token) -> bool:
    """As the plugins for dollars, TeX, amsmath and MyST give it, or as a fence for a script in the page."""
    is_fence = token.type in ("fence", "colon_fence") and token.info.strip() in ("math", "{math}")
    return token.tag == "math" or is_fence or (token.type == "myst_role" and token.meta.get("name") == "math")


def _with_splices(tokens: list[Token], by_token: dict[int, list[Splice]]) -> list[Token]:
    changed: list[Token] = []
    for token in tokens:
        splices = by_token.get(id(token))
        if splices is None:
            if token.type == "inline":
                token.children = _with_splices(token.children or [], by_token)
            changed.append(token)
        elif token.type in _TEXT:
            parts = spliced(token.content, splices, lambda splice: inline_tokens(splice.children))
            changed += (token.copy(content=part) if isinstance(part, str) else part for part in parts if part)
        elif splices[0].stretch.is_raw:
            changed.append(token.copy(content=spliced_html(token.content, splices)))
        elif _is_formula(token):
            tex = "".join(spliced(token.content, splices, lambda splice: map(str, splice.children)))
            changed.append(token.copy(content=tex))
        # Any other token is a tag of an exponent or of an abbreviation, which the quantity has taken in.
    return changed
