PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNELS := pyproject.toml setup.py $(wildcard build_support/*.* src/cubage/solver/kernels/*.py)

.PHONY: demo test lint bench kernels clean

demo: $(VENV)/.base
	$(BIN)/cubage solve examples/warehouse.toml

test: $(VENV)/.test
	$(BIN)/pytest -q -n auto -rs

lint: $(VENV)/.test $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks.peers benchmarks/cases/sizing

# The quick way to compile again while working on the kernels.
kernels:
	$(BIN)/python setup.py -q build_ext --inplace

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: $(KERNELS) | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/.%: $(KERNELS) | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[$*]'
	touch $@ $(VENV)/.base

clean:
	rm -rf $(VENV) build dist src/*.egg-info src/cubage/solver/kernels/_native.*
