"""Reads files as people save them, and writes them back the same way."""

import codecs
import contextlib
import os
import re
import shutil
import tempfile
import tomllib
from typing import Any, NamedTuple

from qtymark.base import limits
from qtymark.base.errors import QtymarkError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_UTF8_CHARACTER = rb"[\xc2-\xc5\xce][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]"
# In Windows-1250 these bytes are ł, ą, Ľ, ľ and ˛; in Windows-1252 they are ³, ¹, ¼, ¾ and ².
_WESTERN_EXPONENT = rb"(?:[0-9/][ \xa0]?[kcdm]?[ms]|\b10)[\xb2\xb3\xb9](?![a-z])"
# ISO 8859-2 keeps ą and ś where Windows-1250 has ± and ¶.
_ISO_LETTER = rb"[a-z][\xb1\xb6][a-z]|[a-z]{3}\xb1\B"


class TextFile(NamedTuple):
    """Text with its line ends as they are in the file."""

    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> TextFile:
    if len(data) > limits.FILE_BYTES:
        raise QtymarkError(f"{name}: the file is larger than {limits.FILE_BYTES >> 20} MiB; split it")
    mark, marked = next((pair for pair in _MARKS if data.startswith(pair[0])), (b"", None))
    encoding = marked or encoding or _guess_encoding(data)
    try:
        text = data[len(mark) :].decode(encoding)
    except LookupError:
        raise QtymarkError(f'{name}: there is no encoding "{encoding}"') from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise QtymarkError(f"{name}:{line}: the file is not valid {encoding}; save it as UTF-8") from None
    if "\0" in text:
        raise QtymarkError(f"{name}: the file holds NUL bytes, so it is not text; save it as UTF-8")
    return TextFile(text, encoding, mark)


def _guess_encoding(data: bytes) -> str:
    head = data[:4096]
    if head.count(0) * 4 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        # Damaged UTF-8 must be reported, not read as a code page.
        if len(re.findall(_UTF8_CHARACTER, data)) * 4 > len(re.findall(rb"[\x80-\xff]", data)):
            return "utf-8"
        if re.search(_WESTERN_EXPONENT, data):
            return "cp1252"
        return "iso8859-2" if re.search(_ISO_LETTER, data) and not re.search(rb"[\x80-\x9f]", data) else "cp1250"
    return "utf-8"


def read_file(path: str, encoding: str | None = None, *, name: str = "") -> TextFile:
    try:
        with open(path, "rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            data = stream.read(min(size or limits.FILE_BYTES, limits.FILE_BYTES) + 1)
    except OSError as error:
        raise QtymarkError(f"{name or path}: {error.strerror}") from None
    return decode(data, name or path, encoding)


def parse_toml(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        curly = "; it has curly quotes, and TOML needs straight ones" if re.search("= *[“„‘]", text) else ""
        raise QtymarkError(f"{name}: not valid TOML: {error}{curly}") from None


def read_data(*parts: str) -> dict[str, Any]:
    """Read a TOML file of this package."""
    path = os.path.join(os.path.dirname(os.path.dirname(__file__)), *parts)
    return parse_toml(read_file(path).text, path)


def is_inside_folder(path: str, folder: str) -> bool:
    return os.path.join(os.path.realpath(path), "").startswith(os.path.join(os.path.realpath(folder), ""))


def write_file(path: str, data: bytes) -> None:
    """Make a new file, or replace one atomically."""
    if os.path.exists(path):
        replace_file(path, data)
        return
    with open(path, "xb") as stream:
        stream.write(data)


def replace_file(path: str, data: bytes) -> None:
    """Write atomically, through any symlink, and keep the file's permissions and owner."""
    target = os.path.realpath(path)
    status = os.stat(target)
    if not os.access(target, os.W_OK) or not status.st_mode & 0o222:
        raise PermissionError(13, "the file is read-only")
    descriptor, temporary = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".qtymark-", suffix=".tmp")
    try:
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(AttributeError, PermissionError):
            os.chown(temporary, status.st_uid, status.st_gid)
        shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except BaseException:
        os.unlink(temporary)
        raise
