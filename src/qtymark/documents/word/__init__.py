"""Word files: findings in their text, and a copy for review. python-docx is loaded with the first of them."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from qtymark.base.errors import QtymarkError
from qtymark.documents.project import Project

if TYPE_CHECKING:
    from qtymark.documents.word.document import WordDocument


def is_word_file(path: str) -> bool:
    return path.lower().endswith(".docx")


def open_word_file(path: str, project: Project) -> "WordDocument":
    """Read a Word file, or raise `QtymarkError` with the reason why it cannot be read."""
    if find_spec("docx") is None:
        raise QtymarkError(f'{path}: reading Word files needs python-docx; install qtymark with the extra "docx"')
    from qtymark.documents.word.document import WordDocument

    return WordDocument(path, project)
