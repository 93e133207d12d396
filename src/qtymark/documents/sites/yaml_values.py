"""Loads a host's YAML file without importing or calling what its tags name."""

import os
from collections.abc import Mapping
from typing import Any

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.documents.sites.site import Unread


def read_yaml(path: str) -> dict[Any, Any]:
    """The table in a file, with an `Unread` for each value that has a tag of the host's."""
    # Slow to import, and a Sphinx project needs none of it.
    import yaml

    class Loader(yaml.SafeLoader):
        """Keeps the constructor below away from other users of `yaml`."""

    def tagged(loader: Loader, tag: str, node: yaml.Node) -> Unread:
        """Such as `!!python/name:…`, or MkDocs' `!ENV [NAME, default]`."""
        has_default = tag == "!ENV" and isinstance(node, yaml.SequenceNode) and len(node.value) > 1
        default = loader.construct_object(node.value[-1], deep=True) if has_default else None
        return Unread(path, node.start_mark.line + 1, default)

    Loader.add_multi_constructor("", tagged)
    name = os.path.relpath(path)
    text = read_file(path, name=name).text
    try:
        data = Loader(text).get_single_data()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise QtymarkError(f"{name}:{line}: not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise QtymarkError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None
    if data is not None and not isinstance(data, Mapping):
        raise QtymarkError(f"{name}: it is not a table of settings")
    return dict(data or {})
