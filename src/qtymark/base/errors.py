"""The exceptions that qtymark raises."""

from collections.abc import Sequence

from qtymark.base.findings import Finding, tagged_message
from qtymark.base.words import Words


class QtymarkError(ValueError):
    """Bad input. The message names the cause and the place."""


class OptionError(QtymarkError):
    """An option has a wrong name or value."""


class EditionError(OptionError):
    """An edition does not exist, or its file has a mistake."""


class MalformedError(QtymarkError):
    """A file is not of its format."""

    def __init__(self, problem: str, line: int | None = None) -> None:
        super().__init__(problem)
        self.line = line

    def at(self, path: str | None) -> "MalformedError":
        """The same error, with its place in its message."""
        place = ":".join(str(part) for part in (path, self.line if path else self.line and f"line {self.line}") if part)
        return MalformedError(f"{place}: {self}" if place else str(self), self.line)


class QuantityError(QtymarkError):
    """A quantity cannot be read with certainty; `findings` says why."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        super().__init__(list(findings))
        self.findings = list(findings)

    def __str__(self) -> str:
        return "; ".join(map(tagged_message, self.findings))


class UnreadableError(Exception):
    """Stops work on one quantity. It becomes a finding of `rule`, and never reaches the user as it is."""

    def __init__(self, message: Words, rule: str = "syntax") -> None:
        super().__init__(message.say("en"))
        self.message = message
        self.rule = rule
