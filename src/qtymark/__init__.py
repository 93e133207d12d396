"""Typesets and checks quantities and units in Sphinx and Markdown.

The names in `__all__`, and the host modules that the manual lists, are the public interface. Everything is
imported on first use, so importing this package imports no host.
"""

from qtymark.base.version import VERSION

# Not from `typing`, so that importing the package costs next to nothing.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

    from qtymark.api import check, fix, render, spell, table, validate
    from qtymark.base.errors import EditionError, OptionError, QtymarkError, QuantityError
    from qtymark.base.findings import Finding
    from qtymark.markdown import QtymarkExtension

__version__ = VERSION
__all__ = [
    "EditionError",
    "Finding",
    "OptionError",
    "QtymarkError",
    "QuantityError",
    "check",
    "fix",
    "render",
    "spell",
    "table",
    "validate",
]


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name in ("docutils", "markdown_it"):
        return import_module(f"qtymark.{name}")
    if name not in __all__:
        raise AttributeError(f"module 'qtymark' has no attribute {name!r}")
    home = "base.errors" if name.endswith("Error") else "base.findings" if name == "Finding" else "api"
    value = globals()[name] = getattr(import_module(f"qtymark.{home}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def setup(app: "Sphinx") -> "ExtensionMetadata":
    """Sphinx's entry point."""
    from qtymark.sphinx.extension import setup_extension

    return setup_extension(app)


def makeExtension(**options: "Any") -> "QtymarkExtension":
    """Python-Markdown's entry point."""
    from qtymark.markdown import QtymarkExtension

    return QtymarkExtension(**options)
