PYTHON ?= python3
PORT ?= 8000
LIBRARY ?= demo-library
CORPUS ?= ../shared/data/perseus-latin.tar.xz
BIN := .venv/bin
PIP := -m pip --quiet --disable-pip-version-check
BIOME := npx --yes @biomejs/biome@2.6.11
# Where Python may not write bytecode, each command would compile the package again.
COMPILE := $(BIN)/python -m compileall -q dl

.PHONY: run test lint lint-python lint-web format bench check-wheel clean

run: .venv/.run
	@$(COMPILE)
	$(BIN)/dl demo --library $(LIBRARY)
	@echo "The librarian's desk is at http://127.0.0.1:$(PORT)/desk"
	@$(BIN)/dl credential --library $(LIBRARY)
	$(BIN)/dl serve --library $(LIBRARY) --port $(PORT)

test: .venv/.dev
	@$(COMPILE)
	$(BIN)/pytest -n auto --dist loadfile

lint: lint-python lint-web

lint-python: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# JavaScript and CSS. Only this and `format` need Node.js.
lint-web:
	$(BIOME) ci --error-on-warnings

format: .venv/.dev
	$(BIN)/ruff check --select I --fix .
	$(BIN)/ruff format .
	$(BIOME) check --write

bench: .venv/.run
	@$(COMPILE)
	$(BIN)/python -m benchmarks.speed $(CORPUS) $(PARTS)

check-wheel: | $(BIN)/python
	rm -rf dist
	$(BIN)/python $(PIP) wheel --no-deps --wheel-dir dist .
	.ci/check-install dist/*.whl

clean:
	rm -rf .venv demo-library dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python $(PIP) install --editable '.[demo,latin]'
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python $(PIP) install --editable '.[demo,latin,dev]'
	touch $@ .venv/.run
