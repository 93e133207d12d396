project = "released"
extensions = ["qtymark", "myst_parser"]
root_doc = "pages/index"
myst_enable_extensions = ["dollarmath"]
qtymark_per = "power"
qtymark_range = "dash"
