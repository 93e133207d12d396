"""`python -m qtymark`."""

import sys

from qtymark.cli.main import start

if __name__ == "__main__":
    sys.exit(start())
