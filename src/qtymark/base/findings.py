"""What a check reports."""

from typing import NamedTuple

from qtymark.base.words import Words


class Finding(NamedTuple):
    """One fault at one place. Lines and columns count code points from 1; the end is exclusive."""

    path: str | None
    line: int
    column: int
    end_line: int
    end_column: int
    rule: str
    text: str
    message: str
    provision: str
    suggestion: str | None
    safe: bool

    @property
    def cited_message(self) -> str:
        return f"{self.message} ({self.provision})" if self.provision else self.message

    def __str__(self) -> str:
        place = f"{self.path}:" if self.path else ""
        return f"{place}{self.line}:{self.column}: {tagged_message(self)}"


def tagged_message(finding: Finding) -> str:
    return f"{finding.cited_message} [qtymark.{finding.rule}]"


# In a fault's message this stands for the whole quantity as it should be written.
REPAIRED = "\ufdd2"


class Edit(NamedTuple):
    start: int
    end: int
    replacement: str


class Fault(NamedTuple):
    """A finding before it has a place in a file. Its edits count from the start of the quantity.

    `safe` is only the rule's claim that it sees one reading; `rules/safety.py` decides. `rivals` has the edits
    for each other reading; where no reading is the likeliest, it has them all and `edits` is empty. `meant` pairs
    the place of each misspelled symbol with the unit that it is read as. `reworded` is the message with
    `REPAIRED` for its remedy.
    """

    rule: str
    message: Words
    edits: tuple[Edit, ...] = ()
    safe: bool = False
    provision: str | None = None
    rivals: tuple[tuple[Edit, ...], ...] = ()
    meant: tuple[Edit, ...] = ()
    reworded: Words | None = None


def apply_edits(text: str, edits: "list[Edit] | tuple[Edit, ...]") -> str:
    """Apply edits that do not overlap."""
    pieces = []
    position = 0
    for edit in sorted(edits):
        pieces += [text[position : edit.start], edit.replacement]
        position = edit.end
    return "".join(pieces) + text[position:]
