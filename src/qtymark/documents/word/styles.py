"""How a run looks, once the defaults, its paragraph's style, its own style and its own settings are laid together."""

import re
from typing import Any, Literal, NamedTuple

from qtymark.documents.word.markup import Element, child, is_on, value, w

_CODE_STYLE = re.compile(
    r"(?<![a-z])(code|kod|verbatim|preformatted|listing|macro text|source text|teletype|user entry)(?![a-z])"
    r"|^html (keyboard|sample|typewriter)"
)
_HEADING_STYLE = re.compile(r"heading \d|title")
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_FIXED_WIDTH_FONT = re.compile(r"courier|consol|\bmono\b|menlo|monaco|\bcode\b", re.IGNORECASE)
_BODY_LEVEL = "9"
# Word's "raised by" of 2 pt or more. Less than that only lines text up with a picture.
_RAISED_HALF_POINTS = 4
_TOGGLES = {w("i"): "is_italic", w("vanish"): "is_hidden", w("strike"): "is_struck", w("dstrike"): "is_struck"}


class Look(NamedTuple):
    is_italic: bool = False
    is_hidden: bool = False
    is_struck: bool = False
    has_code_style: bool = False
    script: Literal["", "superscript", "subscript"] = ""
    font: str = ""
    language: str = ""

    @property
    def has_fixed_width(self) -> bool:
        return _FIXED_WIDTH_FONT.search(self.font) is not None


class Styles:
    def __init__(self, root: Element | None) -> None:
        styles = [] if root is None else list(root.iterchildren(w("style")))
        self._by_id = {style.get(w("styleId")): style for style in styles}
        usual = (s for s in styles if s.get(w("type")) == "paragraph" and s.get(w("default")) in ("1", "true", "on"))
        self._usual_style = next((style.get(w("styleId"), "") for style in usual), "")
        self._default = Look(**_settings(child(root, "docDefaults", "rPrDefault", "rPr")))
        self._looks: dict[tuple[str, str], Look] = {}

    def style_of(self, paragraph: Element) -> str:
        return value(paragraph, "pPr", "pStyle") or self._usual_style

    def look(self, run: Element, paragraph_style: str) -> Look:
        properties = child(run, "rPr")
        styles = paragraph_style, value(properties, "rStyle")
        if styles not in self._looks:
            self._looks[styles] = self._styled(*styles)
        own = _settings(properties)
        return self._looks[styles]._replace(**own) if own else self._looks[styles]

    def is_heading(self, paragraph: Element) -> bool:
        styles = self._lineage(self.style_of(paragraph))
        for holder in (paragraph, *styles):
            if level := value(holder, "pPr", "outlineLvl"):
                return level != _BODY_LEVEL
        return any(_HEADING_STYLE.fullmatch(_name(style)) for style in styles)

    def _styled(self, paragraph_style: str, run_style: str) -> Look:
        outer, inner = self._inherited(paragraph_style), self._inherited(run_style)
        # An emphasis style in an italic paragraph is upright.
        toggled = {name: outer[name] != inner[name] for name in _TOGGLES.values() if name in outer and name in inner}
        return self._default._replace(**(outer | inner | toggled))

    def _inherited(self, style_id: str) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        for style in reversed(self._lineage(style_id)):
            settings |= _settings(child(style, "rPr"))
            if _CODE_STYLE.search(_name(style)):
                settings["has_code_style"] = True
        return settings

    def _lineage(self, style_id: str) -> list[Element]:
        """A style, and then those that it is based on."""
        found: dict[str, Element] = {}
        while style_id in self._by_id and style_id not in found:
            found[style_id] = self._by_id[style_id]
            style_id = value(found[style_id], "basedOn")
        return list(found.values())


def _name(style: Element) -> str:
    return _WORD_START.sub(" ", value(style, "name")).lower()


def _settings(properties: Element | None) -> dict[str, Any]:
    """The fields of a `Look` that some run properties set."""
    settings: dict[str, Any] = {}
    for setting in () if properties is None else properties:
        tag, given = setting.tag, setting.get(w("val")) or ""
        if tag in _TOGGLES:
            settings[_TOGGLES[tag]] = is_on(setting) or settings.get(_TOGGLES[tag], False)
        elif tag == w("vertAlign"):
            settings["script"] = given if given in ("superscript", "subscript") else settings.get("script", "")
        elif tag == w("position") and re.fullmatch("[0-9]{1,4}", given) and int(given) >= _RAISED_HALF_POINTS:
            settings["script"] = "superscript"
        elif tag == w("lang") and given:
            settings["language"] = given
        elif tag == w("rFonts") and (font := setting.get(w("asciiTheme")) or setting.get(w("ascii"))):
            settings["font"] = font
    return settings
