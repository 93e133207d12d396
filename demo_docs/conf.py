project = "ZN-12"
author = "qtymark"
copyright = "The qtymark maintainers"
extensions = ["myst_parser", "qtymark"]
exclude_patterns = ["pages/index.md"]
myst_enable_extensions = ["dollarmath"]
numfig = True
numfig_format = {"table": "Tab. %s"}

html_theme = "furo"
html_title = "qtymark demo"

# `make pdf` builds once in each language, as LaTeX takes one language a run.
language = "pl" if tags.has("pl") else "en"  # noqa: F821
latex_documents = {
    "pl": [("norma", "norma.tex", "Badanie sprawności małych pomp obiegowych", "Norma przykładowa ZN-12", "manual")],
    "en": [
        ("standard", "standard.tex", "Testing the efficiency of small circulators", "Sample standard ZN-12", "manual"),
        ("showcase", "showcase.tex", "What qtymark prints", "qtymark", "manual"),
    ],
}[language]
latex_elements = {"papersize": "a4paper", "extraclassoptions": "openany,oneside", "printindex": ""}
latex_use_xindy = False
