"""`qtymark lsp`, the language server."""

import sys
from importlib.util import find_spec

from qtymark.base.errors import QtymarkError
from qtymark.base.options import Options

__all__ = ["serve"]


def serve(flags: Options | None = None, config_file: str | None = None) -> int:
    """Serve one editor on standard input and output, and give the exit code. `flags` are options over all others."""
    if find_spec("pygls") is None:
        raise QtymarkError('the language server needs pygls; install qtymark with the extra "lsp"')
    from qtymark.lsp.server import new_server
    from qtymark.lsp.settings import Settings

    # pygls closes the stream that it is given.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        new_server(Settings(flags or {}, config_file)).start_io(stdout=output)
    return 0
