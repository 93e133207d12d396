site_name: released
docs_dir: pages
plugins:
  - qtymark:
      per: power
      range: dash
