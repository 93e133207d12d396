"""Splits the content of a MyST directive into its options and its body."""

import re
from typing import NamedTuple

from qtymark.documents.formats.markdown.front_matter import load_yaml

_INFO = re.compile(r"\s*\{([\w:-]+)\}(.*)")
_YAML_BLOCK = re.compile(r"-{3,}[ \t]*\n((?:.*\n)*?)-{3,}[ \t]*(?:\n|\Z)")
# A value goes on in indented lines.
_OPTION = re.compile(r"[ \t]*:([\w-]+):(?: (.*(?:\n:?[ \t]+[^\s:].*)*))?(?:\n|\Z)")
_WRAP = re.compile(r"\n:?[ \t]+")


class Fence(NamedTuple):
    """`body_start` is an offset into the content."""

    name: str
    argument: str
    options: dict[str, str]
    body_start: int


def split_fence(info: str, content: str) -> Fence | None:
    """None if the fence is not a directive. Options are `:name: value` lines, or YAML between two `---`."""
    head = _INFO.match(info)
    if head is None:
        return None
    options: dict[str, str] = {}
    position = 0
    if block := _YAML_BLOCK.match(content):
        data = load_yaml(block[1]) or {}
        options = {key: ", ".join(map(str, v)) if isinstance(v, list) else str(v).strip() for key, v in data.items()}
        position = block.end()
    while not block and (option := _OPTION.match(content, position)):
        options[option[1]] = _unquoted(_WRAP.sub(" ", option[2] or "").strip())
        position = option.end()
    return Fence(head[1], head[2].strip(), options, position)


def _unquoted(value: str) -> str:
    """MyST reads a quoted value as YAML does."""
    data = load_yaml(f"value: {value}") if value[:1] in ("'", '"') else None
    return str(data["value"]) if data else value
