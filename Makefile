PYTHON ?= python3
BIN := .venv/bin
# The tests run side by side, so numerical libraries should not start threads of their own.
export OMP_NUM_THREADS ?= 1
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: demo test lint pytest benchmark clean

demo: .venv/installed
	$(BIN)/orchestrator compare uib --out runs/demo --overwrite

test: lint pytest

lint: .venv/developer
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pytest: .venv/developer
	$(BIN)/pytest -n auto --dist worksteal $(PYTEST_FLAGS)

benchmark: .venv/developer
	$(BIN)/python scripts/benchmark.py

clean:
	rm -rf .venv .mypy_cache .pytest_cache .ruff_cache .hypothesis
	find fmus -mindepth 1 -maxdepth 1 ! -name README.md -exec rm -rf {} +

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/developer: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed
