# Needs Python 3.11 to 3.13 and make. Everything else is installed into .venv.
PYTHON ?= python3
PROFILE ?= quick
MARKERS ?= not slow
BIN := .venv/bin
LAUNCH = $(if $(REPOSITORY),--repository "$(REPOSITORY)")

.PHONY: read book replicate test lint golden bench sync

book: .venv/installed
	$(BIN)/coughbook build --profile $(PROFILE) $(if $(DATA),--data "$(DATA)") \
	    $(if $(DATASET),--dataset "$(DATASET)") $(LAUNCH)

# The same book from the shipped reports. It runs no chapter.
read: .venv/installed
	$(BIN)/coughbook build --no-run $(LAUNCH)

# Judge the papers on their full corpora, which it downloads, and show that in the book.
replicate: .venv/installed
	$(BIN)/coughbook replicate $(CHAPTERS) $(if $(DATA),--data "$(DATA)") --out _build/replicated
	$(BIN)/coughbook build --no-run --results _build/replicated

test: lint
	$(if $(DATA),COUGHBOOK_TEST_DATA="$(DATA)") $(BIN)/pytest -m "$(MARKERS)" -n 2 --dist loadfile

lint: .venv/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Accept new values for the golden tests. It outdates the reference results that rest on them.
golden: .venv/installed
	$(BIN)/python -m tests.golden

# ONLY names some of tests/benchmarks/. Run it when nothing else does.
bench: .venv/installed
	$(BIN)/python -m tests.benchmarks "$(DATA)" $(ONLY)

# Format the code, and write each notebook afresh from its .py twin.
sync: .venv/installed
	$(BIN)/ruff format
	$(BIN)/jupytext --update --to ipynb notebooks/*.py book/*.py

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) install.py
	@touch $@
