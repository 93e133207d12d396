project = "qtymark warnings"
extensions = ["qtymark"]
