project = "qtymark"
extensions = ["myst_parser", "qtymark"]
myst_heading_anchors = 2
html_theme = "furo"
html_title = "qtymark"
