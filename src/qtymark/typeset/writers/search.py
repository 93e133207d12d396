"""What site searches need in order to find a value as they would find the same words typed by hand."""

import re

from qtymark.base.characters import MINUS, NARROW_NBSP

_DIGIT_GAP = re.compile(f"(?<=[0-9]){NARROW_NBSP}(?=[0-9])")
# What keyboards give for the signs that we print.
_AS_TYPED = str.maketrans({"μ": "\u00b5", MINUS: "-"})
_TOKEN = re.compile(r"<span\b[^>]*>|</span>|<h[1-6]\b")
_VALUE = re.compile(r'<span\b[^>]*\bclass="qty"')
_TAG = re.compile("<[^>]*>")


def typed_form(text: str) -> str:
    """The text of a value as a reader would type it."""
    return _DIGIT_GAP.sub("", text).translate(_AS_TYPED)


def searchable(html: str) -> str:
    """A page for a search index. Each value is one piece of text, and each section ends with the typed forms of
    its values, where those differ."""
    pieces: list[str] = []
    typed: dict[str, None] = {}
    position = depth = 0
    for token in _TOKEN.finditer(html):
        if depth:
            depth += token[0].startswith("<span") - (token[0] == "</span>")
            if not depth:
                text = _TAG.sub("", html[position : token.end()])
                typed.update({} if typed_form(text) == text else {typed_form(text): None})
                pieces.append(text)
                position = token.end()
        elif token[0].startswith("<h"):
            pieces += [html[position : token.start()], _paragraph(typed)]
            position, typed = token.start(), {}
        elif _VALUE.match(token[0]):
            pieces.append(html[position : token.start()])
            position, depth = token.start(), 1
    return "".join([*pieces, html[position:], _paragraph(typed)])


def _paragraph(forms: dict[str, None]) -> str:
    return f"<p> {' '.join(forms)} </p>" if forms else ""
