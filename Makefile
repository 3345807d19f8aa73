# `make demo` and `make test` need only Python 3.11 or later; they install the rest into $(VENV).
VENV ?= .venv
BIN := $(VENV)/bin
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-annotate \
	--custom-compile-command "make pins"

.PHONY: help demo test lint install install-dev pins

help:
	@echo "make demo    serve a simulated trial (options: ARGS='--port 8080')"
	@echo "make test    run the tests (a part of them: ARGS=tests/analyses)"
	@echo "make lint    run ruff, mypy and import-linter"
	@echo "make install install trialstats as $(BIN)/trialstats"
	@echo "make pins    update requirements*.txt after a change to pyproject.toml"

demo: install
	@$(BIN)/trialstats demo $(ARGS)

test: install-dev
	$(BIN)/python -m pytest --numprocesses logical --maxprocesses 4 --dist loadfile $(ARGS)

lint: install-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

pins: install-dev
	$(PIN) --output-file requirements.txt
	$(PIN) --extra dev --constraints requirements.txt --output-file requirements-dev.txt

install: $(VENV)/installed
install-dev: $(VENV)/installed-dev

$(VENV)/installed: requirements.txt pyproject.toml | $(BIN)/pip
	@echo "Installing trialstats into $(VENV). The first time takes a minute or two."
	@$(INSTALL) --requirement requirements.txt --editable .
	@touch $@

$(VENV)/installed-dev: requirements-dev.txt $(VENV)/installed
	@echo "Installing the development tools."
	@$(INSTALL) --requirement requirements-dev.txt
	@touch $@

$(BIN)/pip:
	@$(or $(PYTHON),$(error trialstats needs Python 3.11 or later. Install it, or name it with PYTHON=...)) -m venv $(VENV)
