PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: lab test lint test-install test-lowest test-site bench notebooks pictures

lab: .venv-lab/installed
	.venv-lab/bin/repwidgets lab $(ARGS)

test: $(VENV)/installed
	$(BIN)/pytest -n 2 $(ARGS)

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The wheel, pip install git+file://... and Binder's steps, each in a clean environment.
test-install: $(VENV)/installed
	$(BIN)/pytest -n 2 --dist load -m install tests/test_install.py

# The lowest versions that pyproject.toml allows. Of the browser tests, only the app's can run there.
test-lowest: .venv-lowest/installed
	.venv-lowest/bin/pytest -n 2 -m "not install and not site and not browser"
	.venv-lowest/bin/pytest tests/browser/test_app.py

# The static site in a browser. REPWIDGETS_PYODIDE names the folder of a Pyodide release.
test-site: $(VENV)/installed
	$(BIN)/pytest -n 2 --dist load -m site tests/browser/test_site.py

bench: $(VENV)/installed
	$(BIN)/python -m tests.benchmarks $(ARGS)

# Record the README's animation and picture.
pictures: $(VENV)/installed
	$(BIN)/python -m tests.browser.pictures

# Write the student notebooks from notebooks/solutions.
notebooks: $(VENV)/installed
	$(BIN)/python -m repwidgets.teaching.course

.venv-lab/installed: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --editable ".[lab,app,word]"
	touch $@

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --editable ".[dev]"
	touch $@

.venv-lowest/installed: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --editable . playwright $$($(PYTHON) .ci/lowest.py)
	touch $@
