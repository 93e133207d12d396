"""Makes Word files from snippets of their XML, and reads tracked changes back with no code of qtymark's."""

import io
import itertools
import zipfile
from xml.sax.saxutils import escape

from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_NAMESPACES = (
    f'xmlns:w="{W[1:-1]}" xmlns:r="{_OFFICE}/relationships" xmlns:m="{_OFFICE}/math" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:v="urn:schemas-microsoft-com:vml"'
)
_ROOTS = {"header": "hdr", "footer": "ftr"}
ITALIC, BOLD = "<w:i/>", "<w:b/>"
RAISED, LOWERED = '<w:vertAlign w:val="superscript"/>', '<w:vertAlign w:val="subscript"/>'


def font(name):
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}"/>'


def lang(tag):
    return f'<w:lang w:val="{tag}"/>'


def r(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def p(*content, style=""):
    runs = "".join(part if part.startswith("<") else r(part) for part in content)
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p>' if style else f"<w:p>{runs}</w:p>"


def table(*rows):
    cells = ("".join(f"<w:tc>{p(cell)}</w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def tracked(kind, *runs):
    content = "".join(runs)
    if kind == "del":
        content = content.replace("<w:t ", "<w:delText ").replace("</w:t>", "</w:delText>")
    return f'<w:{kind} w:id="1" w:author="earlier">{content}</w:{kind}>'


def field_mark(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def text_box(*paragraphs):
    box = f"<w:pict><v:shape><v:textbox><w:txbxContent>{''.join(paragraphs)}</w:txbxContent></v:textbox></v:shape></w:pict>"  # noqa: E501
    both = f'<mc:Choice Requires="v">{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>'
    return f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>"


def style(name, look="", kind="paragraph", based_on=""):
    parent = f'<w:basedOn w:val="{based_on}"/>' if based_on else ""
    head = f'<w:style w:type="{kind}" w:styleId="{name.replace(" ", "")}"><w:name w:val="{name}"/>'
    return f"{head}{parent}<w:rPr>{look}</w:rPr></w:style>"


def docx(*body, language="en-GB", styles="", **others):
    """The bytes of a file. `others` are the contents of parts such as `header` and `footnotes`."""
    defaults = f"<w:docDefaults><w:rPrDefault><w:rPr>{lang(language)}</w:rPr></w:rPrDefault></w:docDefaults>"
    others["styles"] = defaults + style("heading 1") + styles
    parts = {"document": f"<w:body>{''.join(body)}</w:body>", **others}
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    types = "".join(
        f'<Override PartName="/word/{name}.xml" ContentType="{kind}.{name.replace("document", "document.main")}+xml"/>'
        for name in parts
    )
    types += '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    files = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">{types}</Types>',
        "_rels/.rels": _relationships({"officeDocument": "word/document.xml"}),
        "word/_rels/document.xml.rels": _relationships({name: f"{name}.xml" for name in others}),
    }
    for name, content in parts.items():
        root = _ROOTS.get(name, name)
        files[f"word/{name}.xml"] = f"<w:{root} {_NAMESPACES}>{content}</w:{root}>"
    return zipped(files)


def _relationships(targets):
    links = (
        f'<Relationship Id="{kind}" Type="{_OFFICE}/relationships/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(links)}</Relationships>'


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def stories(data):
    """The root of each part with text of the author's."""
    kinds = tuple(f"word/{kind}" for kind in ("document", "header", "footer", "footnotes", "endnotes"))
    files = sorted(unzipped(data).items())
    return {name: etree.fromstring(xml) for name, xml in files if name.startswith(kinds) and name.endswith(".xml")}


def comments(data):
    root = etree.fromstring(unzipped(data)["word/comments.xml"])
    return {c.get(f"{W}id"): "".join(c.itertext()) for c in root if c.get(f"{W}author") == "qtymark"}


def _is_ours(element, kind):
    return any(change.get(f"{W}author") == "qtymark" for change in element.iterancestors(f"{W}{kind}"))


def accepted_text(data):
    """Each paragraph's text once every change is accepted."""
    paragraphs = (paragraph for root in stories(data).values() for paragraph in root.iter(f"{W}p"))
    return [
        "".join(t.text or "" for t in paragraph.iter(f"{W}t") if next(t.iterancestors(f"{W}p")) is paragraph)
        for paragraph in paragraphs
    ]


def _shape(element):
    """An element with all in it, but for the ids of changes, which are new where a run is cut."""
    attributes = sorted(pair for pair in element.attrib.items() if pair[0] != f"{W}id")
    return element.tag, attributes, [_shape(child) for child in element.iterchildren("{*}*")]


def rejected(data):
    """Everything in a file once qtymark's changes are rejected: each character with its formatting and all that holds
    it, and each other element."""
    seen = []
    for name, root in stories(data).items():
        for element in root.iter("{*}*"):
            is_ours = element.get(f"{W}author") == "qtymark" or _is_ours(element, "ins")
            in_properties = any(a.tag == f"{W}rPr" for a in itertools.chain([element], element.iterancestors()))
            if is_ours or in_properties or element.tag.startswith(f"{W}comment"):
                continue
            if element.tag in (f"{W}t", f"{W}delText") and not len(element):
                holders = [
                    (a.tag, a.get(f"{W}author")) for a in element.iterancestors() if a.get(f"{W}author") != "qtymark"
                ]
                look = [_shape(properties) for properties in element.getparent().iterchildren(f"{W}rPr")]
                seen += [(name, character, look, holders) for character in element.text or ""]
            elif element.tag not in (f"{W}r", f"{W}ins", f"{W}moveTo"):
                seen.append((name, element.tag, dict(element.attrib), (element.text or "").strip()))
    return seen
