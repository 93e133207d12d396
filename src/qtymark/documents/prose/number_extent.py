"""Reads leftwards from a unit: where its numbers start, and whether they are numbers at all."""

import re

from qtymark.documents.prose.alphabet import PLUS_MINUS, SPACE, TIMES

_POWER = r"10(?:\^-?[0-9]{1,3}|¯?[¹²³]{1,3})"
_DIGITS = (
    rf"(?:[0-9]{{1,3}}(?:{SPACE}[0-9]{{3}})+|[0-9]*)(?:[.,][0-9]+(?:(?<=[0-9]{{3}}){SPACE}[0-9]{{1,4}})*)*(?<=[0-9])"
)
_NUMBER = (
    rf"(?=[.,]?[0-9])(?:{_POWER}|{_DIGITS}(?:\([0-9]+\))?(?:[eE][-+]?[0-9]{{1,2}}|{SPACE}?[x×·*]{SPACE}?{_POWER})?)"
)
_LEAD = rf"(?:[<>]={SPACE}?)?(?:(?:±|\+/?-){SPACE}?|[-+])?"
_NUMBERS = re.compile(
    rf"(?:\({_NUMBER}{PLUS_MINUS}{_NUMBER}\)|{_LEAD}(?:{_NUMBER}(?:{TIMES}|{PLUS_MINUS}|-|(?:÷|\.\.\.?)[-+]?)){{0,3}}"
    rf"(?P<last>{_NUMBER}))\Z"
)
# Nearly always there is just one plain number.
_ONE_NUMBER = re.compile(r"(?P<last>[0-9]+(?:[.,][0-9]+)?)\Z")
_NUMBER_CHARACTERS = "0123456789.,()^¯¹²³eExX×·*±+/-÷<>= \u00a0"
_SETTING = re.compile(r"[A-Za-z_]{4}=[\"']?\Z")
_DIAMETER_SIGNS = "ØøΦφ"
# A word after a number, so that the solidus divides and is not a path's: 1 spoon/400g.
_DIVIDEND = re.compile(r"[0-9] [^\s/]{1,15}/\Z")


def numbers_before(text: str, start: int, end: int) -> re.Match[str] | None:
    stretch = text[start:end]
    start += len(stretch.rstrip(_NUMBER_CHARACTERS))
    last_word = end - len(text[start:end].lstrip("eExX., "))
    alone = _ONE_NUMBER.match(text, last_word, end) if text[last_word - 1 : last_word] in " " else None
    return alone or _NUMBERS.search(text, start, end)


def start_of_numbers(text: str, numbers: re.Match[str], floor: int) -> int | None:
    """Where the numbers start, or None if they are the tail of a name, a version, a path or a time."""
    start = numbers.start()
    before = text[max(start - 1, 0) : start]
    if text[start] in "-+.," and (before.isalnum() or before in (".", ")", "%", "°", "²", "³")) and before:
        # The sign is a hyphen, or the marker is punctuation.
        joins_values = start == floor and floor > 0
        if text[start : start + 2] in ("+-", "+/"):
            return start if joins_values else None
        return start + 1 if joins_values or (text[start] == "," and not before.isdigit()) else None
    if before in ("x", "X", "/") and (start - 1 == floor > 0 or (before == "/" and text[max(start - 2, 0)].isdigit())):
        return start
    if before == "/" and _DIVIDEND.search(text, max(start - 30, 0), start):
        return start
    if before == "_":
        return None if text[max(start - 3, 0) : start].strip("_")[-1:].isalnum() else start
    if before and before in _DIAMETER_SIGNS:
        return None if text[max(start - 2, 0) : start - 1].isalnum() else start
    blocked = before.isalnum() or (before and before in "#$£€@/\\:^&%.,")
    return None if blocked or _SETTING.search(text, max(start - 6, 0), start) else start
