# Each target builds .venv from the pins in requirements.txt if it has to.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt --editable
# The tests of windlib/core and of each module at the top of windlib
STATISTICS := tests/core $(wildcard $(patsubst windlib/%,tests/test_%,$(wildcard windlib/*.py)))

.PHONY: all test quick check-install refresh lab bench

all: .venv/.has-base
	$(BIN)/windlib reproduce

# On arrays this small, further threads only spin.
test quick: export OMP_NUM_THREADS = 1

test: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses 2 --dist loadgroup
	$(BIN)/pytest --nbval --nbval-current-env -W default notebooks

quick: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/pytest --numprocesses 2 --dist loadgroup windlib $(STATISTICS)

check-install: .venv/.has-test
	$(BIN)/python tools/check_install.py

refresh: .venv/.has-base
	$(BIN)/python tools/refresh.py

lab: .venv/.has-lab
	$(BIN)/jupyter lab notebooks

bench: .venv/.has-bench
	$(BIN)/python -m benchmarks

.venv/.has-base: pyproject.toml requirements.txt
	test -d $(BIN) || $(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

.venv/.has-%: .venv/.has-base
	$(INSTALL) ".[$*]"
	touch $@
