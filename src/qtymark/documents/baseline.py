"""The findings that a project has accepted for now, and the file that holds them."""

import json
import os
import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file, write_file
from qtymark.base.findings import Finding

FILE_NAME = "qtymark-baseline.json"
FORMAT = 1

_LINE_END = re.compile(r"\r\n|\r|\n")
# With the marks of a block quote that follow it, so that a paragraph can be wrapped anew.
_WRAP = re.compile(r"[\r\n]+[ \t]*(?:>[ \t]+)*")
_IN_NO_FILE_NAME = re.compile("[\\0\\ud800-\\udc7f\\udd00-\\udfff]")
_CONFLICT = re.compile(r"^<{7} ", re.MULTILINE)


class Key(NamedTuple):
    """What a finding keeps when its line moves. The path counts from the baseline's folder."""

    path: str
    rule: str
    text: str


class Entry(NamedTuple):
    """`lines` are checksums of the lines that held the findings. They only tell which of several repeats is new."""

    accepted: int
    lines: tuple[str, ...] = ()


class Lines:
    """Checksums of source lines. A file is read from disk unless `texts` has it, as an editor's buffer."""

    def __init__(self, texts: Mapping[str, str] | None = None) -> None:
        self._texts = texts or {}
        self._lines: dict[str, list[str]] = {}

    def checksum(self, finding: Finding) -> str:
        path = finding.path or ""
        if path not in self._lines:
            self._lines[path] = [_checksum(line) for line in _LINE_END.split(self._text(path))]
        lines = self._lines[path]
        return lines[finding.line - 1] if 0 < finding.line <= len(lines) else _checksum("")

    def _text(self, path: str) -> str:
        try:
            return self._texts[path] if path in self._texts else read_file(path).text
        except QtymarkError:
            # A Word file or a generated page: the last repeats then count as the new ones.
            return ""


class Baseline:
    """The entries of one file. They change only by making another `Baseline`."""

    def __init__(self, path: str, entries: Mapping[Key, Entry]) -> None:
        self.path = path
        self.entries = entries
        self._folder = os.path.realpath(os.path.dirname(path))
        self._names: dict[str, str] = {}

    def name_of(self, path: str) -> str:
        """How a file is named in the entries: the same from any working folder, checkout and system."""
        if path not in self._names:
            relative = os.path.relpath(os.path.realpath(path), self._folder)
            # Under the C locale, Python does not decode file names as UTF-8.
            self._names[path] = _composed(os.fsencode(relative).decode("utf-8", "surrogateescape").replace(os.sep, "/"))
        return self._names[path]

    def path_of(self, key: Key) -> str:
        return os.path.normpath(os.path.join(self._folder, os.fsdecode(key.path.encode("utf-8", "surrogateescape"))))

    def _key(self, finding: Finding) -> Key:
        return Key(self.name_of(finding.path or ""), finding.rule, _plain(finding.text))

    def _grouped(self, findings: Iterable[Finding]) -> dict[Key, list[Finding]]:
        """A finding that comes twice, as from a file that two pages include, counts once."""
        places: dict[Key, dict[tuple[int, int], Finding]] = {}
        for finding in findings:
            places.setdefault(self._key(finding), {}).setdefault((finding.line, finding.column), finding)
        return {key: [found[place] for place in sorted(found)] for key, found in places.items()}

    def accepted(self, findings: Sequence[Finding], lines: Lines) -> set[Finding]:
        """Those of the findings that are not new. All of one file's must come together."""
        places = set()
        for key, repeats in self._grouped(findings).items():
            if entry := self.entries.get(key):
                in_order = _known_lines_first(repeats, entry, lines) if len(repeats) > entry.accepted else repeats
                places |= {(key, finding.line, finding.column) for finding in in_order[: entry.accepted]}
        return {finding for finding in findings if (self._key(finding), finding.line, finding.column) in places}

    def unneeded(self, findings: Iterable[Finding], covers: Callable[[Key], bool]) -> dict[Key, int]:
        """How many accepted findings are gone, of the entries that a run `covers`."""
        found = self._grouped(findings)
        gone = {key: entry.accepted - len(found.get(key, ())) for key, entry in self.entries.items()}
        return {key: count for key, count in gone.items() if count > 0 and covers(key)}

    def with_findings(self, findings: Iterable[Finding], covers: Callable[[Key], bool]) -> "Baseline":
        """The baseline that accepts these findings in place of the entries that a run `covers`."""
        lines = Lines()
        entries = {key: entry for key, entry in self.entries.items() if not covers(key)}
        for key, repeats in self._grouped(findings).items():
            entries[key] = Entry(len(repeats), tuple(sorted(map(lines.checksum, repeats))))
        return Baseline(self.path, entries)

    def without(self, unneeded: Mapping[Key, int]) -> "Baseline":
        left = {key: Entry(e.accepted - unneeded.get(key, 0), e.lines) for key, e in self.entries.items()}
        return Baseline(self.path, {key: entry for key, entry in left.items() if entry.accepted})

    def write(self) -> None:
        """Sorted, with an entry to a line and no line numbers, so that a diff shows only what came and went."""
        rows = (
            json.dumps({**key._asdict(), "count": entry.accepted, "lines": " ".join(entry.lines)}, ensure_ascii=False)
            for key, entry in sorted(self.entries.items())
        )
        body = ",".join(f"\n    {row}" for row in rows)
        text = f'{{\n  "format": {FORMAT},\n  "findings": [{body}\n  ]\n}}\n'
        try:
            # The stray bytes of a file name that is not UTF-8 become JSON's own escapes.
            write_file(self.path, text.encode("utf-8", "backslashreplace"))
        except OSError as error:
            raise QtymarkError(f"{self.path}: the baseline was not written: {error.strerror}") from None


def read_baseline(path: str) -> Baseline:
    """Raises `QtymarkError` if the file is missing, damaged or of a later format."""
    if not os.path.lexists(path):
        raise QtymarkError(f"{path}: there is no such baseline; make it with qtymark check --write-baseline")
    return Baseline(path, _parse(read_file(path, "utf-8").text, path))


@lru_cache(4)
def _parse(text: str, path: str) -> Mapping[Key, Entry]:
    def damaged(cause: str, line: int | None = None) -> QtymarkError:
        place = f"{path}:{line}" if line else path
        remedy = "restore it, or delete it and run qtymark check --write-baseline"
        return QtymarkError(f"{place}: the baseline is damaged: {cause}; {remedy}")

    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        cause = "it has a merge conflict" if _CONFLICT.search(text) else f"not valid JSON ({error.msg})"
        raise damaged(cause, error.lineno) from None
    except (RecursionError, ValueError):
        raise damaged("not valid JSON") from None
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is int and version > FORMAT:
        raise QtymarkError(f"{path}: the baseline has format {version}, and this qtymark reads {FORMAT}; upgrade it")
    if version != FORMAT or not isinstance(data.get("findings"), list):
        raise damaged(f'it needs "format": {FORMAT} and a list of "findings"')
    entries: dict[Key, Entry] = {}
    for number, row in enumerate(data["findings"], 1):
        match row:
            case {"path": str(name), "rule": str(rule), "text": str(typed), "count": int(count)} if (
                count > 0 and not _IN_NO_FILE_NAME.search(name)
            ):
                entries[Key(_composed(name), rule, _plain(typed))] = Entry(
                    count, tuple(str(row.get("lines", "")).split())
                )
            case _:
                raise damaged(f'entry {number} needs "path", "rule", "text" and a "count" above 0')
    return entries


def _known_lines_first(repeats: list[Finding], entry: Entry, lines: Lines) -> list[Finding]:
    unmatched = Counter(entry.lines)
    known, others = [], []
    for finding in repeats:
        checksum = lines.checksum(finding)
        if unmatched[checksum]:
            unmatched[checksum] -= 1
            known.append(finding)
        else:
            others.append(finding)
    return known + others


def _plain(text: str) -> str:
    return _composed(" ".join(_WRAP.sub(" ", text).split()))


def _composed(text: str) -> str:
    """macOS stores accents apart from their letters."""
    return unicodedata.normalize("NFC", text)


def _checksum(line: str) -> str:
    return f"{zlib.crc32(line.strip().encode('utf-8', 'replace')) & 0xFFFF:04x}"
