"""What the real parsers, with none of our code in them, make of a source."""

import re
from html.parser import HTMLParser

from docutils import nodes
from docutils.core import publish_doctree
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin

_MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"]).use(anchors_plugin, max_level=6)
_CODE_TAGS = ("code", "pre", "script", "style", "textarea")
_DOCUTILS = {"report_level": 2, "halt_level": 5, "warning_stream": False, "file_insertion_enabled": False}
_FIXED = (nodes.FixedTextElement, nodes.literal, nodes.math, nodes.title_reference, nodes.problematic, nodes.field_name)
# Plain docutils does not know these roles, whose text is prose.
_SPHINX_LINK = re.compile(r":(?P<role>ref|doc|term):`[^`<]+(?P<target><[^`<>]+>)`")


class _Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree, self.prose, self.open_code = [], [], 0

    def handle_starttag(self, tag, attributes):
        self.tree.append((tag, attributes))
        self.open_code += tag in _CODE_TAGS

    def handle_endtag(self, tag):
        self.tree.append(tag)
        self.open_code -= self.open_code > 0 and tag in _CODE_TAGS

    def handle_data(self, data):
        (self.tree if self.open_code else self.prose).append(data)

    def handle_comment(self, data):
        self.tree.append(data)

    handle_decl = handle_pi = unknown_decl = handle_comment


def markdown_tree(text):
    """All of the rendered page but its prose, and then the prose."""
    env, page = {}, _Page()
    # A browser ends these comments at once, and the standard library does not.
    page.feed(re.sub("<!---?>", "<!---->", _MARKDOWN.render(text, env)))
    links = {label: (link["href"], link["title"]) for label, link in env.get("references", {}).items()}
    return [*page.tree, page.rawdata if page.rawdata.startswith("<") else "", links], "\n".join(page.prose)


def mkdocs_tree(text):
    """The same for Python-Markdown, with the extensions of a Material site."""
    from markdown import markdown

    pymdownx = (f"pymdownx.{name}" for name in ("details", "superfences", "tabbed"))
    extensions = ["abbr", "admonition", "attr_list", "def_list", "footnotes", "md_in_html", "tables", "toc", *pymdownx]
    page = _Page()
    page.feed(markdown(text, extensions=extensions, extension_configs={"pymdownx.tabbed": {"alternate_style": True}}))
    return page.tree, "\n".join(page.prose)


def rst_tree(text):
    """All of the doctree but its prose and the widths of its columns, and then the prose."""
    tree, prose = [], []

    def walk(node, depth):
        if isinstance(node, nodes.Text):
            prose.append(node.astext())
        elif isinstance(node, nodes.problematic) and (link := _SPHINX_LINK.fullmatch(node.astext())):
            tree.append((depth, link["role"], link["target"]))
        elif isinstance(node, nodes.system_message):
            tree.append((depth, re.sub(r"\n.*", "", node[0].astext(), flags=re.DOTALL)))
        else:
            attributes = {name: value for name, value in node.attlist() if name != "colwidth"}
            if isinstance(node, nodes.document | nodes.image):
                attributes.pop("title", None)
            tree.append((depth, node.tagname, attributes, node.astext() if isinstance(node, _FIXED) else ""))
            for child in () if isinstance(node, _FIXED) else node.children:
                walk(child, depth + 1)

    walk(publish_doctree(text, settings_overrides=_DOCUTILS | {"syntax_highlight": "none"}), 0)
    return tree, "\n".join(prose)


TREES = {"markdown": markdown_tree, "rst": rst_tree}
