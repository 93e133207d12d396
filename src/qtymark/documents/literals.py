"""Tells a quantity from a name or a program's value by what stands outside its paragraph: the heading of its column,
and the code on its page. A build sees neither, so it asks here once it has found the text in the source."""

import re
from functools import cached_property

from qtymark.documents.prose.vocabulary import data

# No program or name has a space between a number and its letters, nor a degree sign.
_TOUCHING = re.compile(r"[-+]?[0-9.][-+0-9.,/e]*(?<=[0-9])[A-Za-zµμ]")
_TYPE_CODE = re.compile(r"[0-9]+[A-Za-z]")
# After decimals, an m is a metre.
_DURATION = r"[-+]?[0-9]++(?:\.[0-9]++(?!m\b))?(?P<symbol>[nuµμm]?s|min|[mh])"
_WHOLE_DURATION = re.compile(_DURATION)
_DURATION_IN_CODE = re.compile(
    rf"""(?: (?<![}}:$])`                       # a code span, and no role
    | (?:[=:(\[]\ ?|[a-z]\ )\\?["']            # a string, and no cell of CSV
    | [a-z_]{{3}}= | [a-z]_[a-z]+\ =\ | \ --[a-z][\w-]*\  # a setting or a flag
    | ^\ +[a-z_][\w.-]*:\                      # a nested key
    ) {_DURATION} (?=[`"',)\\]|\ *\r?$|\ -) """,
    re.VERBOSE | re.MULTILINE,
)
_WORD_OR_TAG = re.compile(r"<[^<>]*>|([^\W\d_]+)")


def may_be_literal(text: str) -> bool:
    """False if no page could make this text a literal."""
    return _TOUCHING.match(text) is not None


class Literals:
    """The names and the programs' values of one source."""

    def __init__(self, source: str) -> None:
        self._source = source

    def has(self, text: str, heading: str) -> bool:
        """`text` reads as a quantity in its own paragraph. `heading` is the source of its column's, if it has one."""
        return may_be_literal(text) and (_is_declared_by(heading, text) or self._is_in_notation(text))

    def _is_in_notation(self, text: str) -> bool:
        """Where a page's code has `30s`, its prose may mean that notation by 5ms. An m is more often a metre."""
        duration = _WHOLE_DURATION.fullmatch(text)
        return duration is not None and ("m" in self._symbols if duration["symbol"] == "m" else bool(self._symbols))

    @cached_property
    def _symbols(self) -> frozenset[str]:
        return frozenset(match["symbol"] for match in _DURATION_IN_CODE.finditer(self._source))


def _is_declared_by(heading: str, text: str) -> bool:
    words = " ".join(filter(None, _WORD_OR_TAG.findall(heading))).lower()
    headings = data("headings")
    return words in headings["literals"] or (words in headings["types"] and bool(_TYPE_CODE.fullmatch(text)))
