- id: qtymark
  name: qtymark
  description: Find malformed quantities and units.
  entry: qtymark check
  language: python
  types_or: [markdown, rst]
- id: qtymark-fix
  name: qtymark --fix
  description: Apply the fixes that cannot change a meaning, and report the rest.
  entry: qtymark check --fix
  language: python
  types_or: [markdown, rst]
