import sys

from qtymark.pandoc import main

sys.exit(main())
