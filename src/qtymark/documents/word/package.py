"""Opens a .docx within limits, and refuses any other file with the reason."""

import gc
import io
import zipfile
import zlib
from typing import BinaryIO

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import XmlPart
from docx.package import Package
from docx.parts.document import DocumentPart

from qtymark.base.errors import QtymarkError
from qtymark.documents.word.markup import Element, child

UNPACKED_BYTES = 256 * 1024 * 1024
XML_BYTES = 64 * 1024 * 1024
PARTS = 10_000

# Word keeps both an encrypted file and a file of Word 97 in a compound file.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")
_ENCRYPTED_FLAG = 1
_ENCRYPTED = "the file is encrypted; save a copy with no password"
# What zipfile, lxml and python-docx raise at a damaged file. lxml's errors are SyntaxErrors.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RecursionError,
    SyntaxError,
    LookupError,
    ValueError,
    TypeError,
    AttributeError,
)
_READ_AS_XML = (
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.FOOTNOTES,
    RELATIONSHIP_TYPE.ENDNOTES,
    RELATIONSHIP_TYPE.HEADER,
    RELATIONSHIP_TYPE.FOOTER,
    RELATIONSHIP_TYPE.COMMENTS,
)


def open_package(path: str) -> DocumentPart:
    """The main part of a Word file, from which the others are reached."""
    # The parts of an earlier file refer to each other, and Python cannot see how much memory their XML holds.
    gc.collect()
    try:
        with open(path, "rb") as stream:
            return _main_part(_unpacked(stream))
    except QtymarkError as error:
        raise QtymarkError(f"{path}: {error}") from None
    except OSError as error:
        raise QtymarkError(f"{path}: {error.strerror or error}") from None
    except _DAMAGE as error:
        cause = " ".join(str(error).strip('"').split())
        raise QtymarkError(f"{path}: the file is damaged ({cause}); open it in Word and save it again") from None


def related(main: DocumentPart, kind: str) -> list[Element]:
    """The root of each part of one kind, such as the headers."""
    parts = (link.target_part for link in main.rels.values() if link.reltype == kind and not link.is_external)
    return [part.element for part in dict.fromkeys(parts) if isinstance(part, XmlPart)]


def _unpacked(stream: BinaryIO) -> io.BytesIO:
    """The archive with no compression. python-docx would unpack a part whole, whatever size it declares."""
    start = stream.read(4)
    if start == _COMPOUND_FILE:
        is_encrypted = _ENCRYPTED_STREAM in stream.read(UNPACKED_BYTES)
        raise QtymarkError(_ENCRYPTED if is_encrypted else "the file is encrypted, or is an old .doc; save it as .docx")
    if not start.startswith(b"PK"):
        raise QtymarkError("not a Word file, as it is no zip archive" if start else "the file is empty")
    unpacked = io.BytesIO()
    with zipfile.ZipFile(stream) as archive, zipfile.ZipFile(unpacked, "w") as copy:
        _check_directory(archive)
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as part:
                copy.writestr(name, part.read(archive.getinfo(name).file_size))
    return unpacked


def _check_directory(archive: zipfile.ZipFile) -> None:
    entries = archive.infolist()
    if any(entry.flag_bits & _ENCRYPTED_FLAG for entry in entries):
        raise QtymarkError(_ENCRYPTED)
    if "[Content_Types].xml" not in archive.namelist():
        raise QtymarkError("not a Word file, but another kind of zip archive; save it as .docx")
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise zipfile.BadZipFile("a compression that Word does not use")
    if len(entries) > PARTS:
        raise QtymarkError(f"the file has more than {PARTS} parts; split it")
    if sum(entry.file_size for entry in entries) > UNPACKED_BYTES:
        raise QtymarkError(f"the file is larger than {UNPACKED_BYTES >> 20} MiB when unpacked; split it")
    if sum(entry.file_size for entry in entries if entry.filename.lower().endswith((".xml", ".rels"))) > XML_BYTES:
        raise QtymarkError(f"the file's XML is larger than {XML_BYTES >> 20} MiB when unpacked; split it")


def _main_part(archive: io.BytesIO) -> DocumentPart:
    package = Package.open(archive)
    if any("purl.oclc.org/ooxml" in link.reltype for link in package.rels.values()):
        raise QtymarkError('the file is in Strict Open XML; save it as "Word Document (.docx)"')
    main = package.main_document_part
    if not isinstance(main, DocumentPart):
        raise QtymarkError(f'not a Word document, but {main.content_type}; save it as "Word Document (.docx)"')
    if child(main.element, "body") is None:
        raise ValueError("it has no body")
    if not all(link.rId and link.reltype and link.target_ref is not None for link in package.iter_rels()):
        raise ValueError("a link between its parts is incomplete")
    _parse_parts(main)
    roots = [main.element, *(root for kind in _READ_AS_XML for root in related(main, kind))]
    if any(root.getroottree().docinfo.doctype for root in roots):
        raise ValueError("it declares a DTD")
    return main


def _parse_parts(main: DocumentPart) -> None:
    """python-docx keeps footnotes and endnotes as bytes, which can be neither read nor marked."""
    for link in list(main.rels.values()):
        if link.reltype in _READ_AS_XML and not link.is_external and not isinstance(link.target_part, XmlPart):
            stored = link.target_part
            parsed = XmlPart.load(stored.partname, stored.content_type, stored.blob, stored.package)
            for own in stored.rels.values():
                target = own.target_ref if own.is_external else own.target_part
                parsed.load_rel(own.reltype, target, own.rId, own.is_external)
            main.load_rel(link.reltype, parsed, link.rId)
