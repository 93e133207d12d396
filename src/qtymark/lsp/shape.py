"""What a parser makes of a document, to show that a new comment or role changes nothing else."""

from collections.abc import Hashable, Iterator

from qtymark.base.prose import OPAQUE
from qtymark.documents.document import Document
from qtymark.documents.formats.reading import Block, Directive, Formula, Item, Passage, Role, Structure


def parts_of(document: Document) -> Iterator[Item]:
    for item in document.read():
        yield from item.parts() if isinstance(item, Block) else [item]


def markup_of(parts: list[Item]) -> list[Hashable]:
    """All but the prose, the roles and our own comments."""
    facts: list[Hashable] = []
    for part in parts:
        if isinstance(part, Structure) and "qtymark:" not in str(part.fact):
            facts.append(part.fact)
        elif isinstance(part, Formula | Directive):
            facts.append(part.excerpt.text)
    return facts


def words_of(parts: list[Item]) -> list[list[str]]:
    """The words of each paragraph and of each role."""
    texts = (part.excerpt.text for part in parts if isinstance(part, Passage | Role))
    return list(filter(None, (text.replace(OPAQUE, " ").split() for text in texts)))
