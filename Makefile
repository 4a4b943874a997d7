PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: app demo test lint setup lock mutants messages

demo: setup
	$(BIN)/python examples/demo.py

app: setup
	$(BIN)/weldk app

test: setup
	$(BIN)/python -m pytest -n 2 --dist loadfile

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutants: setup
	$(BIN)/python -m pip install --quiet cosmic-ray
	$(BIN)/python scripts/mutants.py

messages: setup
	$(BIN)/python scripts/messages.py
	$(BIN)/python scripts/keys.py

setup: $(READY)
	@sh scripts/system-libraries.sh $(BIN)/python

$(READY): pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint requirements.lock --editable ".[dev]"
	touch $@

# The newest versions that pyproject.toml allows, by name and number only.
lock:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/python -m pip install --quiet --editable ".[dev]"
	build/lock/bin/python -m pip list --format=freeze --exclude weldk --exclude pip --exclude setuptools > requirements.lock
