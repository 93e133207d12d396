"""A position in the source, which it reads with look-alike characters made plain."""

import re

from qtymark.base import limits
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words

_LOOK_ALIKES = {
    " ": "\t\n\r\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "-": "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d\u02d7",
    "+": "\uff0b",
    "×": "\u2715\u2a2f\u2716",
    "·": "\u22c5\u2219\u2022\u0387\u30fb\u2027",
    "*": "\u2217",
    "/": "\u2044\u2215\uff0f",
    "°": "\u00ba\u02da\u2218\u1d52",
    "′": "'\u2018\u2019\u00b4\u02b9\u02bc",
    "″": '"\u201c\u201d\u02ba\u02dd',
    "μ": "\u00b5\U0001d707",
    "Ω": "\u2126",
    "K": "\u212a",
    "Å": "\u212b",
    "Δ": "\u2206",
    "%": "\uff05",
    "≤": "\u2a7d\u2266",
    "≥": "\u2a7e\u2267",
    **{str(digit): chr(0xFF10 + digit) for digit in range(10)},
}
# One character for one, so that offsets hold in the author's text.
_PLAIN = {ord(other): plain for plain, others in _LOOK_ALIKES.items() for other in others}
_LOOK_ALIKE = re.compile(f"[{''.join(_LOOK_ALIKES.values())}]")

_UNEXPECTED = Words(
    'cannot read "{rest}" in "{source}"; write a form such as "9.81 m/s^2", "5 ± 0.1 kg" or "20..30 °C"'
)
_UNFINISHED = Words('"{source}" ends too early')
_UNCLOSED = Words('a bracket in "{source}" is not closed; add "{bracket}"')
_TOO_DEEP = Words("brackets may nest {limit} deep at most")


def make_plain(text: str) -> str:
    """The text with each look-alike replaced by the character that it stands for."""
    return text if _LOOK_ALIKE.search(text) is None else text.translate(_PLAIN)


class Cursor:
    """`text` is the plain form of `source`; a position counts in both."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.text = make_plain(source)
        self.position = 0
        self.depth = 0
        self._end = len(self.text.rstrip())

    def take(self, wanted: re.Pattern[str]) -> re.Match[str] | None:
        """Move past the pattern, if it comes next."""
        match = wanted.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def sees(self, wanted: re.Pattern[str]) -> bool:
        return wanted.match(self.text, self.position) is not None

    def skip_spaces(self) -> None:
        while self.text.startswith(" ", self.position):
            self.position += 1

    def at_end(self) -> bool:
        return self.position >= self._end

    def open_bracket(self) -> None:
        self.position += 1
        self.depth += 1
        if self.depth > limits.NESTING:
            raise UnreadableError(_TOO_DEEP.fill(limit=limits.NESTING))
        self.skip_spaces()

    def close_bracket(self, bracket: str = ")") -> None:
        self.skip_spaces()
        if self.at_end():
            raise UnreadableError(_UNCLOSED.fill(source=self.source.strip(), bracket=bracket))
        if self.text[self.position] != bracket:
            raise self.unexpected()
        self.position += 1
        self.depth -= 1

    def unexpected(self) -> UnreadableError:
        """The error for whatever comes next."""
        message = _UNFINISHED if self.at_end() else _UNEXPECTED
        return UnreadableError(message.fill(rest=self.source[self.position :].strip(), source=self.source.strip()))
