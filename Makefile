PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Node.js comes from a wheel, and npm's scripts look for it on the PATH.
NPM := PATH="$(abspath $(BIN)):$$PATH" npm
# The tests of one file share fixtures, so they stay on one worker.
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

.PHONY: run test test-all quick lint format pictures kernels

run: $(VENV)/.product
	$(BIN)/python -m bandits $(ARGS)

# What is left to set up goes side by side, but never beside pip, which changes what can be imported.
test: $(VENV)/.tools
	$(MAKE) --no-print-directory -j3 kernels $(VENV)/.browser node_modules/.package-lock.json
	$(NPM) test --silent
	$(PYTEST) -m "not extended" $(ARGS)

test-all: $(VENV)/.tools
	$(MAKE) --no-print-directory -j3 kernels $(VENV)/.other-browsers node_modules/.package-lock.json
	$(NPM) test --silent
	$(PYTEST) $(ARGS)

quick: $(VENV)/.tools
	$(NPM) test --silent
	$(PYTEST) --ignore tests/browser -m "not slow and not extended" $(ARGS)

lint: $(VENV)/.tools node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(NPM) run --silent check

format: $(VENV)/.tools node_modules/.package-lock.json
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(NPM) run --silent format

pictures: $(VENV)/.browser kernels
	$(BIN)/python -m docs.pictures $(ARGS)

# Fills numba's cache, so that no two workers or servers compile the same kernel.
kernels: $(VENV)/.product
	$(BIN)/python -c "from bandits.engine.fast.warm import warm_up; warm_up()"

$(VENV)/.product: requirements.txt
	$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Python 3.11 or later is needed: make PYTHON=python3.12')"
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

$(VENV)/.tools: $(VENV)/.product requirements-dev.txt
	$(BIN)/python -m pip install --quiet --no-compile -r requirements-dev.txt
	touch $@

$(VENV)/.browser: $(VENV)/.tools tests/browser/install.py
	$(BIN)/python -m tests.browser.install chromium
	touch $@

$(VENV)/.other-browsers: $(VENV)/.browser
	$(BIN)/python -m tests.browser.install webkit firefox
	touch $@

node_modules/.package-lock.json: package-lock.json | $(VENV)/.tools
	$(NPM) ci --no-audit --no-fund
