PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint audit bench

run: .venv/installed
	$(BIN)/sketchviz $(ARGS)

# The tests start dozens of interpreters, which should not each compile the package.
test: .venv/installed-dev
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome lint --error-on-warnings
	$(BIN)/biome format sketchviz/charts
	$(BIN)/mypy
	$(BIN)/lint-imports

audit: .venv/installed-dev
	$(BIN)/python -m tests.audit $(ARGS)

# A forced BLAS kernel would slow the peers and not our own kernels.
bench: .venv/installed-dev
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "sketchviz needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/installed-dev: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[dev]'
	touch $@ .venv/installed
