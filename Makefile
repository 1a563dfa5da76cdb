PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# The 32-bit MicroPython: its small integers have 31 bits, like a board's.
WASM := @micropython/micropython-webassembly-pyscript@1.29.0-6

.PHONY: demo flash setup test thorough lint bench power-cuts clean

demo: .venv/runtime.done
	$(BIN)/fieldcal demo

flash: .venv/runtime.done
	$(BIN)/fieldcal install $(if $(PORT),--port "$(PORT)") $(if $(BOARD),--board "$(BOARD)")

setup: .venv/dev.done

test: setup
	$(BIN)/pytest --numprocesses auto --dist worksteal

thorough: setup
	FIELDCAL_THOROUGH=1 $(BIN)/pytest --numprocesses auto --dist worksteal

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

power-cuts: setup
	FIELDCAL_POWER_CUTS=all $(BIN)/pytest --capture=no tests/end_to_end/test_power_cuts.py

bench: setup
	for script in tests/benchmarks/bench_*.py; do PYTHONPATH=tests $(BIN)/python $$script || exit 1; done

clean:
	rm -rf .venv out build dist

.venv/runtime.done: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fieldcal needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	@touch $@

.venv/dev.done: .venv/runtime.done
	$(INSTALL) --editable '.[dev]'
	PATH="$(CURDIR)/$(BIN):$$PATH" npm install --silent --no-audit --no-fund --no-package-lock --prefix .venv/wasm $(WASM)
	@touch $@
