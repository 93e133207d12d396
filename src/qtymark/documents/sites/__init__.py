"""Reads the configuration of a Sphinx project, an MkDocs site or a Jupyter Book, and runs none of it."""
