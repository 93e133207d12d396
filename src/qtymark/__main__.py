"""`python -m qtymark`."""

import sys

from qtymark.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
