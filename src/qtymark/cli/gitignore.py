"""Which files git ignores.

Git judges each folder and file by itself on the way down. pathspec lets a pattern match a whole path through any
of its folders, which gives another answer as soon as a pattern is negated.
"""

import os
import re
from typing import NamedTuple

from qtymark.documents.project import folders_upwards

_TOKEN = re.compile(r"(?P<deep>(?<![^/])\*\*+(?:/|$))|\*+|\[[!^]?+\]?+(?:\[:\w+:\]|\\.|[^\]\\])*+\]|\\.|.")
_MEMBER = re.compile(r"\[:(?P<name>\w+):\]|\\?(?P<first>.)(?:-\\?(?P<last>.))?")
_CLASSES = {"alnum": "0-9A-Za-z", "alpha": "A-Za-z", "digit": "0-9", "lower": "a-z", "upper": "A-Z", "space": r"\s"}
_TRAILING_SPACES = re.compile(r"(?<!\\) +$")
_NOTHING = "(?!)"


class _Pattern(NamedTuple):
    folder: str
    regex: re.Pattern[str]
    is_negated: bool
    wants_folder: bool


class Ignores(NamedTuple):
    """The patterns in force in a folder, the strongest last."""

    patterns: tuple[_Pattern, ...] = ()

    def inside(self, folder: str) -> "Ignores":
        """With the folder's own patterns added."""
        folder = os.path.join(os.path.abspath(folder), "")
        lines = [*_lines(os.path.join(folder, ".git", "info", "exclude")), *_lines(os.path.join(folder, ".gitignore"))]
        return Ignores((*self.patterns, *(_read_pattern(line, folder) for line in lines)))

    def has(self, path: str, *, is_folder: bool) -> bool:
        """True if git ignores this entry of the folder."""
        path = os.path.abspath(path)
        for pattern in reversed(self.patterns):
            name = path.removeprefix(pattern.folder).replace(os.sep, "/")
            if (is_folder or not pattern.wants_folder) and pattern.regex.fullmatch(name):
                return not pattern.is_negated
        return False


def ignores_above(folder: str) -> Ignores:
    """The patterns of the folders above, up to the root of the repository."""
    _, *above = folders_upwards(folder)
    ignores = Ignores()
    for parent in reversed(above):
        ignores = ignores.inside(parent)
    return ignores


def _lines(path: str) -> list[str]:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return []
    # Git compares bytes, so the patterns are decoded as file names are.
    with open(path, encoding="utf-8-sig", errors="surrogateescape") as stream:
        lines = (_TRAILING_SPACES.sub("", line.rstrip("\n")) for line in stream)
        return [line for line in lines if line and not line.startswith("#")]


def _read_pattern(line: str, folder: str) -> _Pattern:
    glob = line.removeprefix("!").removesuffix("/")
    at_any_depth = "" if "/" in glob else "(?:.*/)?"
    regex = at_any_depth + "".join(map(_regex, _TOKEN.finditer(glob.removeprefix("/"))))
    return _Pattern(folder, re.compile(regex, re.DOTALL), line.startswith("!"), line.endswith("/"))


def _regex(match: re.Match[str]) -> str:
    token = match[0]
    if match["deep"]:
        return "(?:.*/)?" if token.endswith("/") else ".+"
    if token.startswith("*"):
        return "[^/]*"
    if token in ("[", "\\"):
        # Git lets an unfinished pattern match nothing.
        return _NOTHING
    if token.startswith("["):
        return _choice(token[1:-1])
    return "[^/]" if token == "?" else re.escape(token[-1])


def _choice(members: str) -> str:
    is_negated = members.startswith(("!", "^"))
    ranges = ""
    for member in _MEMBER.finditer(members[1:] if is_negated else members):
        if member["name"] is None:
            # A range that runs backwards holds only its first character.
            last = max(member["first"], member["last"] or "")
            ranges += f"{re.escape(member['first'])}-{re.escape(last)}"
        elif member["name"] in _CLASSES:
            ranges += _CLASSES[member["name"]]
        else:
            return _NOTHING
    return f"[^/{ranges}]" if is_negated else f"(?!/)[{ranges}]"
