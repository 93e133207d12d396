"""The encoding that a module, a catalogue or a web page names for itself. A fix must be written in that one."""

import codecs
import os
import re

from qtymark.documents.formats import Syntax

_HEAD_BYTES = 1 << 16
_DECLARATIONS: dict[Syntax, re.Pattern[bytes]] = {
    "python": re.compile(rb"\A(?:[ \t]*(?:#.*)?\r?\n)??[ \t]*#.*?coding[:=][ \t]*([\w.-]+)"),
    "po": re.compile(rb'^(?:msgstr )?"Content-Type:[^"\n]*charset=([\w.-]+)', re.MULTILINE),
    "html": re.compile(rb"""<meta\b[^<>]{0,200}?charset\s*=\s*["']?([\w.-]+)""", re.IGNORECASE),
}


def declared_encoding(head: bytes, syntax: Syntax) -> str | None:
    """None if the start of the file names none that can be true, as with the `CHARSET` of a template."""
    found = _DECLARATIONS[syntax].search(head) if syntax in _DECLARATIONS else None
    if found is None or _shows_utf8(head):
        return None
    try:
        name = codecs.lookup(found[1].decode()).name
        is_possible = found[0].decode(name, "replace") == found[0].decode("ascii", "replace")
    except (LookupError, UnicodeError):
        return None
    if syntax == "html" and name in ("ascii", "iso8859-1"):
        # As browsers read these.
        return "cp1252"
    return name if is_possible else None


def encoding_of_file(path: str, syntax: Syntax) -> str | None:
    """The same for a file. A pipe is not looked into, as it can be read only once."""
    if syntax not in _DECLARATIONS or not os.path.isfile(path):
        return None
    try:
        with open(path, "rb") as stream:
            return declared_encoding(stream.read(_HEAD_BYTES), syntax)
    except OSError:
        # Reading the whole file will say why.
        return None


def _shows_utf8(head: bytes) -> bool:
    """True of a file that was saved anew as UTF-8 and kept its old declaration."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False
