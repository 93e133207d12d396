"""The words of a cell or a caption: our roles are typeset here, and all other markup is left to the host."""

import re

from qtymark.base.findings import Finding
from qtymark.base.prose import LATER_MARKDOWN, Prose, Setting, masked
from qtymark.documents.prose.check import check_prose
from qtymark.documents.roles import ROLES, Rendering, render_role
from qtymark.syntax.refs import UnitRef
from qtymark.typeset.markup import STAND_IN_MARK
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

_NAMES = "|".join(ROLES)
# Data may come from anywhere, so only these tags, in pairs and with no attributes, reach a Markdown host as HTML.
_FORMATTING_TAGS = "b|i|u|s|em|strong|sub|sup|code|kbd|var|small|mark|del|ins"
_TAG = re.compile(rf"<(/?)({_FORMATTING_TAGS})>")
_AUTOLINK = r"(?:https?://|mailto:|[\w.+-]+@)[^\s<>\"']+"
_PIECE = re.compile(
    rf"""(?P<kept>{STAND_IN_MARK}|<(?!br\ ?/?>|{_AUTOLINK}>)(?=[A-Za-z/!?]))
    | \\[^{STAND_IN_MARK}<]
    | (?:\{{(?P<braced>{_NAMES})\}}|(?<![\w:]):(?P<coloned>{_NAMES}):)`(?P<content>[^`]+)`
    | (?<!`)(?P<ticks>`{{1,5}})(?!`)[^{STAND_IN_MARK}]{{1,1000}}?(?<!`)(?P=ticks)(?!`)""",
    re.VERBOSE,
)
# Code, roles, formulas and tags, in reST and in Markdown. All that lies between the first and the last counts.
_NOT_PROSE = re.compile(r"`.*`|\$.*\$|\\\(.*\\\)|<[A-Za-z/!].*>")
_LONGEST_PROSE = 2000
# References in reST and in Markdown.
_FOOTNOTES = re.compile(r"(?: ?\[\^[^\[\]\s]+\]|\\? ?\[[^\[\]\s]+\]_){1,9}$")


def split_footnotes(text: str) -> tuple[str, str]:
    """The text, and the references to footnotes that end it."""
    match = _FOOTNOTES.search(text) if text.endswith(("]", "_")) else None
    return (text[: match.start()], match[0]) if match else (text, "")


def render_markup(text: str, profile: Profile, folder: str = "") -> Rendering:
    """One run of the style "markup", and any spaces around it. A cell such as `*` or `-` is a sign, and stays plain."""
    if len(set(text)) < 2 and not text.isalpha():
        return Rendering(plain(text))
    # Parsers drop spaces at the ends, and a catalogue of translations has none.
    before, text, after = text.partition(text.strip() or text)
    pieces: list[Run] = []
    findings: list[Finding] = []
    units: list[UnitRef] = []
    position = 0
    paired = _paired_tags(text)
    for match in _PIECE.finditer(text):
        runs: Runs = plain(match["kept"]) if match["kept"] and match.start() not in paired else ()
        if match["content"]:
            role = render_role(match["content"], ROLES[match["braced"] or match["coloned"]], profile, folder)
            runs = role.runs
            findings += role.findings
            units += role.units
        if runs:
            pieces += [*plain(text[position : match.start()]), Run("settled", "", (runs,))]
            position = match.end()
    pieces += plain(text[position:])
    markup = Run("markup", text, (tuple(pieces),))
    return Rendering((*plain(before), markup, *plain(after)), tuple(findings), units=tuple(units))


def prose_findings(text: str, setting: Setting, profile: Profile) -> tuple[Finding, ...]:
    """What the same words would get in one of the host's own tables."""
    if profile.options["prose"] == "off" or len(text) > _LONGEST_PROSE:
        return ()
    prose = Prose(masked(masked(text, _NOT_PROSE), LATER_MARKDOWN), setting)
    return tuple(finding for sighting in check_prose(prose, profile) for finding in sighting.findings)


def in_bold(value: Runs) -> Runs:
    """Bold type is the host's, and reST and Markdown spell it alike."""
    pieces = (*plain("**"), Run("settled", "", (value,)), *plain("**"))
    return (Run("markup", f"**{write_text(value)}**", (pieces,)),)


def _paired_tags(text: str) -> set[int]:
    """Where the formatting tags start that open and close within the text."""
    paired: set[int] = set()
    opened: list[re.Match[str]] = []
    for tag in _TAG.finditer(text):
        if not tag[1]:
            opened.append(tag)
        elif opened and opened[-1][2] == tag[2]:
            paired |= {opened.pop().start(), tag.start()}
    return paired
