# Each target builds .venv from the pins in requirements.txt if it has to.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt --editable
NBVAL := --nbval --nbval-current-env -W default notebooks
CONDA ?= $(firstword $(foreach tool,micromamba mamba conda,$(shell command -v $(tool))))
# The tests of windlib/core and of each module at the top of windlib
STATISTICS := tests/core $(wildcard $(patsubst windlib/%,tests/test_%,$(wildcard windlib/*.py)))

.PHONY: all test quick check-install check-conda check-floors refresh lab bench

all: .venv/.has-base
	$(BIN)/windlib reproduce

# On arrays this small, further threads only spin.
test quick: export OMP_NUM_THREADS = 1

test: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses 2 --dist loadgroup
	$(BIN)/pytest $(NBVAL)

quick: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/pytest --numprocesses 2 --dist loadgroup windlib $(STATISTICS)

check-install: .venv/.has-test
	$(BIN)/python tools/check_install.py

# The notebooks in the environment of environment.yml, which has the newest versions.
check-conda:
	@test -n "$(CONDA)" || { echo "Install conda, mamba or micromamba first."; exit 1; }
	rm -rf build/conda
	$(CONDA) env create --yes --quiet --prefix $(CURDIR)/build/conda --file environment.yml
	$(CONDA) run --prefix $(CURDIR)/build/conda python -m pytest $(NBVAL)

# The notebooks, and the running of them, on the oldest kernel that we allow, which is Colab's.
check-floors:
	$(PYTHON) -m venv --clear build/floors
	build/floors/bin/python -m pip install --quiet --editable . nbval \
		ipython==7.34.0 ipykernel==6.17.1 jupyter_client==7.4.9
	build/floors/bin/python -m pytest $(NBVAL)
	build/floors/bin/python -m pytest -W default tests/runs/test_kernels.py
	build/floors/bin/windlib reproduce --out build/floors/results

refresh: .venv/.has-base
	$(BIN)/python tools/refresh.py

lab: .venv/.has-lab
	$(BIN)/jupyter lab

bench: .venv/.has-bench
	$(BIN)/python -m benchmarks

.venv/.has-base: pyproject.toml requirements.txt
	test -d $(BIN) || $(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

.venv/.has-%: .venv/.has-base
	$(INSTALL) ".[$*]"
	touch $@
