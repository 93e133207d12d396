"""Reads the inline markup of one block."""

import re
from functools import cache

from qtymark.base.prose import OPAQUE, Span, raised
from qtymark.documents.formats.blocks import Block
from qtymark.documents.formats.passage import Passage, RoleSpan

ROLE_NAMES = ("qty", "num", "unit", "spell")
# Sphinx's roles that may give a link its own text.
LINK_ROLES = ("ref", "doc", "term")
_NAME = "|".join(ROLE_NAMES)
# What opens one of our roles in Markdown.
MARKDOWN_ROLE = rf"(?:\{{(?P<braced>{_NAME})\}}|(?<![\w:]):(?P<coloned>{_NAME}):)(?P<ticks>`+)"

# Where markup may start. Each alternative below stops at the next of its kind, so reading is linear.
_SIGN = re.compile(r"[\r\n:@`\\|$<^&!\[\]{+\u00ad\u200b\u2060\ufeffw](?:(?<!w)|(?=\.))")
_COMMON = r"""
    (?P<wrap>[\r\n][\r\n \t]*(?:>[ \t]*)*) | (?P<address>://[^\s<>`]*|(?<=\bww)w\.[^\s<>`]+|@(?<=\w@)[\w.-]+)
    | (?P<ticks>`+) | (?P<invisible>[\u00ad\u200b\u2060\ufeff])"""
_PATTERNS = {
    "text": _COMMON,
    "rst": _COMMON + r"| (?P<escape>\\[\s\S]) | (?P<opaque>\|(?=\S)[^|\n]{1,80}(?<=\S)\| | \[[\w.#-]{1,80}\]_)",
    "markdown": _COMMON
    + r"""
    | (?P<maths>\$\$|\$(?=\S)|\\\(|\\\[) | (?P<escape>\\[!-/:-@\[-`{-~]) | (?P<comment><!--)
    | (?P<sup><sup>[^<>]{1,12}</sup>|\^[-−]?[0-9o]{1,3}\^)
    | (?P<tag></?(?P<name>[A-Za-z][\w:-]*)(?:[\s/:@](?:[^<>"']|"[^"<]*"|'[^'<]*'|["'])*+)?>)
    | (?P<entity>&\#?\w{1,10};) | (?P<image>!\[) | (?P<label>\[[^\[\]]{1,200}\](?![(\[])|\[[^\[\]]{1,200}\]\[\])
    | (?P<opaque>\](?:\((?:[^()]|\([^()]*+\))*+\)|\[[^\[\]]*\])
        | \{\{[^{}]*\}\} | \{%[^{}]*%\} | \{(?:[:\#.]|[^{}=`]*=)[^{}`]*\} | \+\+[\w+-]{1,40}\+\+)""",
}
_ROLE_BEFORE = {
    "markdown": re.compile(rf"(?:\{{([\w:+-]+)\}}|(?<![\w:]):({_NAME}):)\Z"),
    "rst": re.compile(r"(?<![^\W_]):([\w.+-]+(?::[\w.+-]+)*):\Z"),
}
_RST_SUFFIX = re.compile(r":([\w.+-]+):(?!`)|(__?)")
_RST_CLOSER = re.compile(r"(?<=[^\s\\])`(?![^\W_]|`)")
_RST_LITERAL_CLOSER = re.compile(r"(?<=\S)``(?![\w`])")
_UNQUOTED_COMMA = re.compile(r'"[^"]*"|,')
_MATHS_CLOSERS = {"$$": "$$", "\\(": "\\)", "\\[": "\\]"}
_UNSEEN_TAG = re.compile("[abius]|em|strong|span|small|big|mark|font|abbr|nobr|ins|del")
_CODE_TAG = re.compile("code|pre|kbd|samp|tt|var|script|style|textarea|svg|math|sub|sup")
_LONGEST_ROLE_NAME = 60
_ADDRESS_CHARACTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.+-"
_MOST_TICKS = 8


@cache
def _compiled(source: str) -> re.Pattern[str]:
    return re.compile(source, re.VERBOSE)


def role_at(text: str, start: int, content_start: int) -> RoleSpan | None:
    """The Markdown role whose content starts here, unless that place is in code, maths or a comment.
    Reading starts at `start`, which must be outside them."""
    roles = _Reader(text, Block(start, len(text), "prose", "markdown")).run(content_start).roles
    return next((role for role in roles if role.start == content_start), None)


def read_inline(text: str, block: Block) -> Passage:
    passage = _Reader(text, block).run(block.end).finish()
    if block.zone == "csv":
        passage.text = _UNQUOTED_COMMA.sub(lambda match: OPAQUE if match[0] == "," else match[0], passage.text)
    return passage


class _Reader:
    def __init__(self, text: str, block: Block) -> None:
        self.text = text
        self.syntax = block.syntax
        self.passage = Passage(text, block.start, block.end)
        self.position = self.settled = block.start
        self.end = block.end
        # A closer that was looked for in vain is not looked for again.
        self.missing: set[str] = set()

    def run(self, until: int) -> Passage:
        while self.position < until and (sign := _SIGN.search(self.text, self.position, self.end)):
            match = _compiled(_PATTERNS[self.syntax]).match(self.text, sign.start(), self.end)
            self.position = (match or sign).end()
            if match:
                getattr(self, f"_{match.lastgroup}")(match)
        return self.passage

    def _replace(self, start: int, end: int, seen: str = OPAQUE) -> None:
        self.passage.replace(start, end, seen)
        self.position = self.settled = end

    def _find(self, closer: re.Pattern[str]) -> re.Match[str] | None:
        found = None if closer.pattern in self.missing else closer.search(self.text, self.position, self.end)
        if found is None:
            self.missing.add(closer.pattern)
        return found

    def _opaque(self, match: re.Match[str]) -> None:
        self._replace(*match.span())

    def _address(self, match: re.Match[str]) -> None:
        """The match starts in the middle of an address, which is cheaper to find."""
        before = self.text[max(self.settled, match.start() - _LONGEST_ROLE_NAME) : match.start()]
        self._replace(match.start() - len(before) + len(before.rstrip(_ADDRESS_CHARACTERS)), match.end())

    def _invisible(self, match: re.Match[str]) -> None:
        self._replace(*match.span(), "")

    def _wrap(self, match: re.Match[str]) -> None:
        start = match.start()
        while start > self.settled and self.text[start - 1] in " \t":
            start -= 1
        self._replace(start, match.end(), " ")

    def _escape(self, match: re.Match[str]) -> None:
        self._replace(*match.span(), match[0][1].strip())

    def _entity(self, match: re.Match[str]) -> None:
        from html import unescape

        self._replace(*match.span(), unescape(match[0]))

    def _sup(self, match: re.Match[str]) -> None:
        self._replace(*match.span(), raised(match[0].removeprefix("<sup>").removesuffix("</sup>").strip("^")))

    def _label(self, match: re.Match[str]) -> None:
        self.passage.frozen.append(Span(*match.span()))
        self.position = match.start() + 1

    def _image(self, match: re.Match[str]) -> None:
        """Alternative text is often a file name, so only its roles count."""
        if closer := self._find(_compiled(r"\]")):
            inner = Block(self.position, closer.start(), "roles", "markdown")
            if self.text.find("![", inner.start, inner.end) < 0:
                self.passage.roles += read_inline(self.text, inner).roles
            self._replace(match.start(), closer.start())

    def _comment(self, match: re.Match[str]) -> None:
        if closer := self._find(_compiled("-->")):
            self.passage.comments.append(Span(match.end(), closer.start()))
            self._replace(match.start(), closer.end())

    def _tag(self, match: re.Match[str]) -> None:
        name = match["name"].lower()
        opens_code = _CODE_TAG.fullmatch(name) and match[0][1] != "/"
        closer = self._find(_compiled(f"(?i:</{name}>)")) if opens_code else None
        self._replace(match.start(), (closer or match).end(), "" if _UNSEEN_TAG.fullmatch(name) else OPAQUE)

    def _maths(self, match: re.Match[str]) -> None:
        closer = self._find(_compiled(re.escape(_MATHS_CLOSERS.get(match[0], "$"))))
        if closer and match[0] == "$":
            # Two prices are not a formula.
            around = self.text[closer.start() - 1], self.text[closer.end() : closer.end() + 1]
            closer = None if around[0].isspace() or around[1].isdigit() else closer
        if closer:
            self.passage.maths.append(Span(match.end(), closer.start()))
            self._replace(match.start(), closer.end())

    def _ticks(self, match: re.Match[str]) -> None:
        ticks = len(match[0])
        if ticks > _MOST_TICKS:
            return
        is_rst = self.syntax == "rst"
        before = _ROLE_BEFORE.get(self.syntax)
        window = max(self.settled, match.start() - _LONGEST_ROLE_NAME)
        role = before.search(self.text, window, match.start()) if before and not (is_rst and ticks > 1) else None
        if is_rst and not role and self.text[max(match.start() - 1, 0) : match.start()].isalnum():
            return
        rst_closer = _RST_CLOSER if ticks == 1 else _RST_LITERAL_CLOSER
        closer = self._find(rst_closer if is_rst else _compiled(f"(?<!`)`{{{ticks}}}(?!`)"))
        if closer is None:
            return
        name = role[role.lastindex or 0] if role else ""
        end = closer.end()
        if is_rst and not role and ticks == 1 and (suffix := _RST_SUFFIX.match(self.text, end, self.end)):
            name, end = suffix[1] or "_", suffix.end()
        self._role(name, Span(match.end(), closer.start()), Span((role or match).start(), end))

    def _role(self, name: str, content: Span, whole: Span) -> None:
        text = self.text[content.start : content.end]
        if name in ROLE_NAMES:
            self.passage.roles.append(RoleSpan(name, *content))
        elif name == "math":
            self.passage.maths.append(content)
        if (name == "_" or (name in LINK_ROLES and self.syntax == "rst")) and "<" in text:
            if name == "_":
                self.passage.frozen.append(whole)
            self._replace(whole.start, content.start)
            self._replace(content.start + text.rindex("<"), whole.end)
        else:
            self._replace(*whole, raised(text) if name in ("sup", "superscript") else OPAQUE)
