"""The Sphinx extension. Its entry point is `qtymark.setup`."""
