PYTHON ?= python3
BIN := .venv/bin
# Modules are compiled when they are first imported, and must be kept: the tests start many processes.
unexport PYTHONDONTWRITEBYTECODE
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable

.PHONY: demo test lint benchmark messages schema constraints

demo: .venv/.run  ## e.g. make demo ARGS="--port 8080 --data-dir /srv/demo"
	@exec $(BIN)/gpa demo $(ARGS)

test: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 3 --dist loadgroup --no-loadscope-reorder $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	data=$$(mktemp -d) && trap 'rm -rf "$$data"' EXIT && \
		env -u DATABASE_URL $(BIN)/gpa makemigrations --check --dry-run --data-dir "$$data"

benchmark: .venv/.dev
	$(BIN)/python -m benchmarks.estimator
	$(BIN)/python -m benchmarks.performance
	$(BIN)/python -m benchmarks.optimizer
	$(BIN)/python -m benchmarks.importing
	$(BIN)/python -m benchmarks.charts
	$(BIN)/python -m benchmarks.scale

messages: .venv/.dev  ## after a change of text, and again after translating it; needs GNU gettext
	$(BIN)/gpa makemessages --locale uk --no-location --no-obsolete --no-wrap --ignore tests --ignore build
	cd frontend && ../$(BIN)/gpa compilemessages

schema: .venv/.dev  ## after a change of the API
	$(BIN)/gpa spectacular --validate --fail-on-warn --file docs/openapi.yaml

constraints: $(BIN)/python  ## pin the newest versions that pyproject.toml allows
	$(BIN)/python -m pip install --quiet --upgrade --upgrade-strategy eager --editable '.[dev]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gpa needs Python 3.11 or newer: set PYTHON")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.run: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv; this takes a minute or two."
	$(INSTALL) .
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv, with the test tools; this takes a minute or two."
	$(INSTALL) '.[dev]'
	@touch $@ .venv/.run
