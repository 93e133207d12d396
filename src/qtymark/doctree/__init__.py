"""Docutils nodes, roles and directives, shared by Sphinx and plain docutils.

Only standard nodes are made, holding Unicode text, so that any writer prints them. The HTML and LaTeX ride
along in attributes, and each host swaps them in for the writers that can use them.
"""
