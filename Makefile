PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint pictures

run: $(VENV)/.product
	$(BIN)/python -m bandits $(ARGS)

test: $(VENV)/.browser node_modules/.package-lock.json
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.tools node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent check

pictures: $(VENV)/.browser
	$(BIN)/python -m docs.pictures

$(VENV)/.product: requirements.txt
	$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Python 3.11 or later is needed: make PYTHON=python3.12')"
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

$(VENV)/.tools: $(VENV)/.product requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

$(VENV)/.browser: $(VENV)/.tools
	$(BIN)/python -m tests.browser.install
	touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund
