"""The parser: markdown-it-py, with block rules for the syntax that mdit-py-plugins lacks."""

import re
from bisect import bisect_right
from collections.abc import Callable
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote.index import footnote_def
from mdit_py_plugins.myst_blocks import myst_block_plugin

# In the environment: the text is a docstring, where `Args:` opens an indented section.
IN_DOCSTRING = "qtymark_docstring"

_INDENT = 4
_INDENTING = re.compile(r"""(?:!!!|\?\?\?\+?|===[!+]*(?= +")) *(?=[\w"'])[\w -]*(?:["'](?P<title>.*)["'])?""")
_SECTION = re.compile(r"[A-Z][a-z]+(?: [A-Za-z]+)?:\s*$")
# pandoc's and Docusaurus's divs, mkdocstrings and pymdownx.blocks. A name in braces opens a MyST directive.
_MARKER = re.compile(r":{3,}+(?! *\{[\w:-]+\})|/{3,}(?: |$)")
_SNIPPET = re.compile(r"""-+8<-+(?: +["'](?P<name>.*)["'])?\s*$""")
_MATHS = re.compile(r"\$\$|\\\[\s*$|\\begin\{([A-Za-z*]+)\}")
_AFTER_MATHS = re.compile(r"\s*(?:\([^()\s]+\)|\{[^{}]*\})?\s*$")
_FENCE = re.compile(r"^[ \t>]*(?:```|~~~)", re.MULTILINE)

_Rule = Callable[[StateBlock, int, int, bool], bool]


@cache
def parser() -> MarkdownIt:
    md = MarkdownIt("commonmark", {"inline_definitions": True, "maxNesting": 50}).enable(["table", "strikethrough"])
    md.use(colon_fence_plugin).use(deflist_plugin).use(myst_block_plugin)
    # A link is a link, whatever a browser should make of it.
    md.validateLink = lambda url: True  # type: ignore[method-assign]
    interrupts = ["paragraph", "reference", "blockquote", "list"]
    md.block.ruler.before("reference", "footnote_def", footnote_def, {"alt": ["paragraph", "reference"]})
    rules: tuple[_Rule, ...] = (_indented, _marker, _snippet, _doctest)
    for rule in rules:
        md.block.ruler.after("code", rule.__name__, rule, {"alt": interrupts})
    md.block.ruler.after("code", "maths", _maths)
    return md


def _line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]


def _opener(pattern: re.Pattern[str], state: StateBlock, line: int) -> re.Match[str] | None:
    found = pattern.match(state.src, state.bMarks[line] + state.tShift[line], state.eMarks[line])
    return found if found and state.sCount[line] - state.blkIndent < _INDENT else None


def _push(state: StateBlock, kind: str, first: int, end: int, content: str = "") -> None:
    token = state.push(kind, "", 0)
    token.map, token.content, state.line = [first, end], content, end


def _first_line_where(stops: Callable[[int], bool], first: int, end: int) -> int:
    return next((line for line in range(first, end) if stops(line)), end)


def _indented(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """Python-Markdown's admonitions, details and tabs, and a docstring's sections."""
    opener = _opener(_INDENTING, state, first)
    margin = state.sCount[first] + _INDENT
    if opener is None:
        has_body = first + 1 < end and state.sCount[first + 1] >= margin
        if not (IN_DOCSTRING in state.env and has_body and _opener(_SECTION, state, first)):
            return False
    if not silent:
        last = _first_line_where(lambda line: not state.isEmpty(line) and state.sCount[line] < margin, first + 1, end)
        state.push("indented_open", "", 1).map = [first, last]
        _push(state, "inline", first, first + 1, (opener and opener["title"]) or "")
        outer = state.blkIndent, state.lineMax
        state.blkIndent, state.lineMax = margin, last
        state.md.block.tokenize(state, first + 1, last)
        (state.blkIndent, state.lineMax), state.line = outer, last
        state.push("indented_close", "", -1)
    return True


def _marker(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """A line that opens or closes a block, with the options indented right under it."""
    if not _opener(_MARKER, state, first):
        return False
    if not silent:
        margin = state.sCount[first]
        last = _first_line_where(lambda line: state.isEmpty(line) or state.sCount[line] <= margin, first + 1, end)
        _push(state, "marker", first, last, state.getLines(first, last, 0, False))
    return True


def _snippet(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """The content is the names, one to a line."""
    opener = _opener(_SNIPPET, state, first)
    if opener and not silent:
        if opener["name"] is not None:
            _push(state, "snippet", first, first + 1, opener["name"])
        else:
            last = _first_line_where(lambda line: bool(_opener(_SNIPPET, state, line)), first + 1, end)
            names = "".join("\n" + _line(state, line).strip() for line in range(first + 1, last))
            _push(state, "snippet", first, min(last + 1, end), names)
    return opener is not None


def _doctest(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """CommonMark sees three quotes here, but the author a Python prompt."""
    if not _line(state, first).startswith(">>> "):
        return False
    if not silent:
        last = _first_line_where(state.isEmpty, first + 1, end)
        _push(state, "code_block", first, last, state.getLines(first, last, 0, False))
    return True


def _maths(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """Display maths, which may hold blank lines and lines that look like list items."""
    opener = _opener(_MATHS, state, first)
    if opener is None:
        return False
    closer = f"\\end{{{opener[1]}}}" if opener[1] else "$$" if opener[0] == "$$" else "\\]"
    close = state.src.find(closer, opener.end(), state.eMarks[end - 1])
    last = bisect_right(state.eMarks, close)
    if close < 0 or not _AFTER_MATHS.match(state.src, close + len(closer), state.eMarks[last]):
        return False
    if _FENCE.search(state.src, opener.end(), close):
        return False
    _push(state, "maths", first, last + 1, "\n".join(_line(state, line) for line in range(first, last + 1)))
    return True
