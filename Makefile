# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
ENGINE ?= pdflatex

.PHONY: demo pdf docs npm test lint bench fuzz clean

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

.PRECIOUS: $(VENV)/installed-%
$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@

demo: $(VENV)/installed-demo
	$(BIN)/sphinx-build -q -W -b html demo_docs build/demo
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict -f demo_docs/mkdocs.yml -d "$(CURDIR)/build/mkdocs"
	@echo "Sphinx: $(CURDIR)/build/demo/index.html"
	@echo "MkDocs: $(CURDIR)/build/mkdocs/index.html"

pdf: $(VENV)/installed-demo
	@command -v latexmk >/dev/null || { echo "make pdf needs latexmk and TeX Live; see docs/outputs.md"; exit 1; }
	for language in pl en; do \
	  $(BIN)/sphinx-build -q -W -b latex -t $$language -D latex_engine=$(ENGINE) demo_docs build/pdf/$$language && \
	  $(MAKE) -s -C build/pdf/$$language LATEXMKOPTS="-silent -interaction=nonstopmode" || exit 1; \
	done
	@ls "$(CURDIR)"/build/pdf/*/*.pdf

docs: $(VENV)/installed-demo
	$(BIN)/python tools/reference_pages.py
	$(BIN)/sphinx-build -q -W -b html docs build/docs
	@echo "Manual: $(CURDIR)/build/docs/index.html"

# Only two tests need these: the SARIF schema, MathJax and KaTeX.
npm:
	npm install --silent --no-save --no-package-lock --prefix build/npm katex mathjax@3 @microsoft/jest-sarif

test: $(VENV)/installed-test
	$(BIN)/python -m pytest -n auto $(PYTEST_ARGS)

lint: $(VENV)/installed-test $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/installed-bench
	$(BIN)/python tools/bench.py $(BENCH_ARGS)

fuzz: $(VENV)/installed-fuzz
	mkdir -p build/fuzz
	$(BIN)/python tools/fuzz.py build/fuzz -artifact_prefix=build/ -max_total_time=$(or $(FUZZ_SECONDS),120) -timeout=5

clean:
	rm -rf build
