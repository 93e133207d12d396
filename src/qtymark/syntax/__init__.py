"""A quantity as plain data, and its parser. Nothing here knows the law."""
