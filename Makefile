PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint bench

demo: $(VENV)/.all
	mkdir -p out
	$(BIN)/spr solve examples/stops.csv --fleet examples/drivers.csv --service-time 5min \
		--time 5 --out out/front.json --report out/report.html

test: $(VENV)/.dev
	$(BIN)/python .ci/compile_editions.py
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python .ci/import_circles.py

# make bench SUITE=x ARGS="--jobs 2"
SUITE ?= peers
bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks $(SUITE) $(ARGS)

# The stamp's name is the extra to install.
$(VENV)/.%: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
