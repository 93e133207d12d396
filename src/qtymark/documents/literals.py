"""Tells a quantity from a name or a program's value by what stands outside its paragraph: the heading of its column,
and the notations of its file. A build sees neither, so it asks here once it has found the text in the source."""

import re
from functools import lru_cache
from typing import NamedTuple

from qtymark.documents.prose.vocabulary import data

# No program or name has a space between a number and its letters, nor a degree sign.
_TOUCHING = re.compile(r"[-+]?[0-9.][-+0-9.,/e]*(?<=[0-9])[A-Za-zµμ]")
_TYPE_CODE = re.compile(r"[0-9]+[A-Za-z]")
_WORD_OR_TAG = re.compile(r"<[^<>]*>|([^\W\d_]+)")
_DURATION = r"[-+]?[0-9]++(?:\.[0-9]++)?(?:[nuµμm]?s|min|h)"
# After decimals, an m is a metre.
_MINUTES = "[-+]?[0-9]++m"
_CODE_OPENS = r"""(?: (?<![}:$])`                     # a code span, and no role
    | (?:[=:(\[]\ ?|[a-z]\ )\\?["']                     # a string, and no cell of CSV
    | [a-z_]{3}= | [a-z]_[a-z]+\ =\  | \ --[a-z][\w-]*\  # a setting or a flag
    | ^\ +[a-z_][\w.-]*:\                               # a nested key
    )"""
_CODE_CLOSES = r"""(?=[`"',)\\]|\ *\r?$|\ -)"""


class _Notation(NamedTuple):
    """A `value` may be in this notation if the file has a `sample` of it, which can be nothing else."""

    value: str
    sample: str


_NOTATIONS = (
    _Notation(_DURATION, f"{_CODE_OPENS} (?:{_DURATION}|{_MINUTES}) {_CODE_CLOSES}"),
    _Notation(_MINUTES, f"{_CODE_OPENS} {_MINUTES} {_CODE_CLOSES}"),
    # Beside 0Fh or 0010h, 1Ah is no charge and 10h no time.
    _Notation("[0-9][0-9A-F]*h", r"\b(?:[0-9][0-9A-F]{0,7}[BCDF][0-9A-F]{0,7}|0[0-9A-F]{2,7})h\b"),
)


def may_be_literal(text: str) -> bool:
    """False if no file could make this text a literal."""
    return _TOUCHING.match(text) is not None


class Literals:
    """The names and the programs' values of one source."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._in_use: dict[_Notation, bool] = {}

    def has(self, text: str, heading: str) -> bool:
        """`text` reads as a quantity in its own paragraph. `heading` is the source of its column's, if it has one."""
        if not may_be_literal(text):
            return False
        return _is_declared_by(heading, text) or any(re.fullmatch(n.value, text) and self._uses(n) for n in _NOTATIONS)

    def _uses(self, notation: _Notation) -> bool:
        if notation not in self._in_use:
            self._in_use[notation] = bool(re.search(notation.sample, self._source, re.VERBOSE | re.MULTILINE))
        return self._in_use[notation]


def _is_declared_by(heading: str, text: str) -> bool:
    words, headings = _words_of(heading), data("headings")
    return words in headings["literals"] or (words in headings["types"] and bool(_TYPE_CODE.fullmatch(text)))


@lru_cache(64)
def _words_of(heading: str) -> str:
    return " ".join(filter(None, _WORD_OR_TAG.findall(heading))).lower()
