"""Notations that a role refuses, each with the form that it reads. The author decides, as none is certain."""

import re
from collections.abc import Callable, Iterator

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
# Threads, nominal sizes and pressures, and degrees of protection.
DESIGNATION = re.compile(r"(?:M|Tr|G|IP|IK)[0-9]|(?:DN|PN|NPS|IP) ?[0-9]")
_MOST_WORDS = 4
_RESISTOR_LETTERS = {"R": "Ω", "k": "kΩ", "K": "kΩ", "M": "MΩ"}


def _letter_as_marker(match: re.Match[str]) -> str:
    whole, letter, fraction, unit = match.groups("")
    return f"{whole}.{fraction} {letter + unit if unit else _RESISTOR_LETTERS.get(letter, letter)}"


_REWRITES: dict[str, str | Callable[[re.Match[str]], str]] = {
    # 1:30:15, 1:30 h, 1:30 min, 1h30
    r"^([0-9]+):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]+)?)(?: ?h)?$": r"\1 h \2 min \3 s",
    r"^([0-9]+):([0-5][0-9]) ?h$|^([0-9]+) ?h ?([0-5][0-9])$": r"\1\3 h \2\4 min",
    r"^([0-9]+):([0-5][0-9](?:[.,][0-9]+)?) ?min$": r"\1 min \2 s",
    # 3V3, 4k7, 2u2F
    r"^([0-9]+)([RkKMVAunp])([0-9]+) ?([FHΩ]?)$": _letter_as_marker,
    # 0x10 B
    r"^0[xX]([0-9A-Fa-f]{1,16})\b": lambda match: str(int(match[1], 16)),
    # 1'000, 1_000
    r"(?<=[0-9])[′_](?=[0-9]{3}\b)": "",
    # 12. m, e7 K, 2.5 E3 m, 2.5D3 m
    r"(?<=[0-9])\.(?= |$)": "",
    r"^[eE](?=[-+]?[0-9])": "10^",
    r"(?<=[0-9]) ?[EdD](?=[-+]?[0-9]+ )| e(?=[-+]?[0-9]+ )": "e",
    # $5, USD 5
    rf"^([$€£¥]|[A-Z]{{3}}) ?({_NUMBER})$": r"\2 \1",
    # max. 5 kg, ca. 5 kg, => 5 kg
    r"^(?:max\.?|maks\.?|up to|at most|=<) *": "<= ",
    r"^(?:min\.?|at least|=>) *": ">= ",
    r"^(.*[0-9].*) (?:max|maks)\.?$": r"<= \1",
    r"^(?:ca\.?|approx\.?|about|ok\.|około|∼) *": "~ ",
    # from 5 to 10 m, [5, 10] m, 20 -30 °C
    r"^(?:from|od) ": "",
    rf"^\[?(-?{_NUMBER})(?:[,;] +| -)(-?{_NUMBER})\]?": r"\1..\2",
    # 5 + - 1 m, 5 -+ 1 m, 5 (±1) m, 25 + 0.2 - 0.1 mm
    r"\+ +-|-/?\+|\+ */ *-|∓": "±",
    rf"\( *(?:±|\+/?-) *({_NUMBER}) *\)": r"± \1",
    r"(?<=[0-9] )([-+]) (?=[0-9])": r"\1",
    # Φ25 mm, ⌀25e8
    r"^(?:[Φφϕ]|fi ?)(?=[0-9])": "⌀",
    r"^([⌀Øø∅] *[0-9.,]+)(?=[eE][0-9])": r"\1 ",
    # Rp0.2 >= 235 MPa, Ra 3.2 um, R5 mm
    r"^([A-Z])([a-z]+[0-9]+[.,][0-9]+)(?= *[=<>≤≥≈])": r"\1_\2",
    r"^([^\W\d_]{1,2}(?:_\w+)?) ?(?=[0-9])": r"\1 = ",
}


def rewritten(source: str) -> Iterator[str]:
    """What the author may have meant, the likeliest first. Not each can be read."""
    for pattern, replacement in _REWRITES.items():
        candidate = re.sub(pattern, replacement, source)
        if candidate != source:
            yield candidate


def trimmed(source: str) -> Iterator[tuple[str, str]]:
    """The source without a few words at one end, and those words."""
    words = source.split(" ")
    for count in range(1, min(len(words), _MOST_WORDS + 1)):
        for kept, rest in ((words[:-count], words[-count:]), (words[count:], words[:count])):
            if all(re.fullmatch(r"\(?[^\W\d_]+\.?\)?", word) for word in rest):
                yield " ".join(kept), " ".join(rest)
