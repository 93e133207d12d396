- id: qtymark
  name: qtymark
  description: Find malformed quantities and units.
  entry: qtymark check
  language: python
  require_serial: true
  files: &documents (?i)\.(md|markdown|rst|rest|ipynb|qmd|pyi?|po|html?)$
- id: qtymark-fix
  name: qtymark --fix
  description: Apply the fixes that are shown to be safe, and report the rest.
  entry: qtymark check --fix
  language: python
  require_serial: true
  files: *documents
