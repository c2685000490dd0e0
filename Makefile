PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXTRAS ?= test,lint
KERNELS := src/cubage/solver/kernels
BUILD_INPUTS := pyproject.toml setup.py $(wildcard build_support/*.* $(KERNELS)/*.py $(KERNELS)/*/*.py)

.PHONY: demo test lint bench kernels clean

demo: $(VENV)/.product
	@mkdir -p demo
	@test -e demo/site.toml || $(BIN)/cubage new pallet-warehouse demo/site.toml
	$(BIN)/cubage study demo/site.toml --brief --report demo/report.html

test: $(VENV)/.tools
	@$(BIN)/python -m compileall -q src  # many tests start the command afresh
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal -rs

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.peers
	$(BIN)/python -m benchmarks.peers benchmarks/cases/sizing

# The quick way to compile again while working on the kernels, once `make test` has run.
kernels:
	$(BIN)/python setup.py -q build_ext --inplace

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: TARGET = .
$(VENV)/.tools: TARGET = .[$(EXTRAS)]
$(VENV)/.peers: TARGET = .[bench]
$(VENV)/.product $(VENV)/.tools $(VENV)/.peers: $(BUILD_INPUTS) | $(BIN)/python
	@echo "Installing Cubage into $(VENV) and compiling its kernels; this takes a minute or two."
	$(BIN)/python -m pip install -q --disable-pip-version-check -e '$(TARGET)'
	@touch $@ $(VENV)/.product

clean:
	rm -rf $(VENV) build dist src/*.egg-info $(KERNELS)/_native.*
