"""Gettext catalogues, on Babel's parser. Only the translations are read, in the catalogue's own language."""

import contextlib
import io
import re
from collections.abc import Iterator

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import PoFileError, read_po, unescape

from qtymark.base.errors import MalformedError
from qtymark.base.locales import host_locale
from qtymark.base.prose import Span
from qtymark.documents.formats.excerpt import Excerpt, Pieces
from qtymark.documents.formats.passage import Context
from qtymark.documents.formats.reading import Comment, Item, Settings, Structure
from qtymark.documents.formats.source import Source

_STRING = re.compile(r'"((?:[^"\\\n]|\\.)*+)"')
_TRANSLATION = re.compile(rf"^[ \t]*msgstr(?:\[[0-9]+\])?((?:\s*+{_STRING.pattern})++)", re.MULTILINE)
_VALID_LINE = re.compile(rf"\s*(?:#.*|(?:msg(?:ctxt|id|id_plural|str(?:\[[0-9]+\])?)\s*)?{_STRING.pattern}\s*)?")
_ESCAPE = re.compile(r'\\[\\trn"]')
_LANGUAGE = re.compile(r'^"Language: *([\w@-]+)', re.MULTILINE)
_COMMENT = re.compile(r"^#[ \t]*(qtymark:.*)", re.MULTILINE)
_MARKDOWN_SUFFIXES = (".md", ".ipynb", ".qmd")


def read(source: Excerpt) -> Iterator[Item]:
    source = source.with_plain_line_ends().without_mark()
    lines = Source(source.text)
    messages = _messages(source.text)
    if (language := _LANGUAGE.search(source.text)) and (locale := host_locale(language[1])):
        yield Settings(source.place(*language.span(1)), {"locale": locale})
    yield from (Comment(source.part(*comment.span(1))) for comment in _COMMENT.finditer(source.text))
    for message in messages:
        start = lines.line_span(message.lineno or 1).start
        yield Structure(source.place(start, start), (str(message.id), message.context))
        for translation in [message.string] if isinstance(message.string, str) else message.string or ():
            if found := _TRANSLATION.search(source.text, start):
                start, excerpt = found.end(), _decoded(source, Span(*found.span(1)))
                # No build uses a fuzzy translation.
                if translation and excerpt.text == translation and not message.fuzzy:
                    yield from _read_translation(excerpt, message)


def _messages(text: str) -> list[Message]:
    for number, line in enumerate(text.split("\n"), 1):
        # Babel takes any first and last character of a line for its quotes.
        if not _VALID_LINE.fullmatch(line):
            raise MalformedError("not a valid catalogue: this line is no comment, keyword or closed string", number)
    try:
        # Babel prints its complaints, and would decode the text again by the header's charset.
        with contextlib.redirect_stdout(io.StringIO()):
            catalogue: Catalog = read_po(io.StringIO(text), ignore_obsolete=True, abort_invalid=True)
    except PoFileError as error:
        raise MalformedError(f"not a valid catalogue: {error}", error.lineno + 1) from None
    except (ValueError, LookupError) as error:
        raise MalformedError(f"not a valid catalogue: {error}") from None
    return sorted((message for message in catalogue if message.id), key=lambda message: message.lineno or 0)


def _decoded(source: Excerpt, span: Span) -> Excerpt:
    pieces = Pieces(source)
    for string in _STRING.finditer(source.text, *span):
        pieces.copy(*string.span(1))
    typed = pieces.excerpt()
    typed.escape = lambda text: text.replace("\\", "\\\\").replace('"', '\\"')
    return typed.rewritten(_ESCAPE, lambda escape: unescape(f'"{escape[0]}"'))


def _read_translation(excerpt: Excerpt, message: Message) -> Iterator[Item]:
    """A message is inline text in the markup of the file that it comes from."""
    is_markdown = any(name.endswith(_MARKDOWN_SUFFIXES) for name, _ in message.locations) or "}`" in excerpt.text
    if is_markdown:
        from qtymark.documents.formats.markdown.inline import blocks as markdown_blocks

        return markdown_blocks(excerpt, Context(), {})
    from qtymark.documents.formats.rst.inline import blocks

    return blocks(excerpt, Context())
