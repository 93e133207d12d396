site_name: qtymark demo
docs_dir: pages
use_directory_urls: false

theme:
  name: material
  font: false
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

plugins:
  - search
  - qtymark

markdown_extensions:
  # MkDocs needs only the plugin. This line is for Zensical, which runs none.
  - qtymark
  - tables
  - pymdownx.superfences
  - pymdownx.arithmatex:
      generic: true

extra_javascript:
  - https://cdn.jsdelivr.net/npm/mathjax@3/es5/tex-mml-chtml.js

nav:
  - index.md
  - Norma (po polsku): [pl/wymagania.md, pl/badanie.md, pl/oznaczenia.md, pl/zalaczniki.md]
  - Standard (in English): [en/requirements.md, en/test.md, en/symbols.md, en/annexes.md]
  - Showcase: [features.md, editions.md]
