"""A quantity or a table to runs, and runs to text, HTML and TeX."""
