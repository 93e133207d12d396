"""What Python-Markdown, MkDocs and markdown-it-py share.

A host's own parse says what is a role, prose or a formula (`reader.py`, `paragraph.py`). `page.py` checks and typesets
that, and `places.py` looks each finding up in the reading of the source that the command uses.
"""
