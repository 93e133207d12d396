project = "qtymark"
extensions = ["myst_parser", "qtymark"]
myst_heading_anchors = 3
html_theme = "furo"
html_title = "qtymark"
