PYTHON ?= python3
TREEBANKS ?= ../shared/treebanks
TEXT ?= ../shared/text
SENTENCES ?= ../shared/peers/dev40.txt
BIN := .venv/bin
LOWEST := .venv/lowest
WORKERS := --numprocesses auto --maxprocesses 4 --dist worksteal
C_WARNINGS := -std=c11 -O2 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror

.PHONY: demo test test-all test-installs test-lowest test-windows test-arm lint sanitize reference docs english install clean

demo: .venv/built
	$(BIN)/phrasal-db demo

test: install
	$(BIN)/pytest $(WORKERS) -m "not slow and not online"

test-all: install
	$(BIN)/pytest $(WORKERS)

# Before a release.
test-installs:
	bash .ci/install wheel sdist git

test-windows:
	bash .ci/windows

test-arm: install
	bash .ci/arm $(SENTENCES)

# All the tests, with the lowest version of each dependency.
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) tools/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --disable-pip-version-check --requirement $(LOWEST)/pins.txt --editable .
	$(LOWEST)/bin/pytest $(WORKERS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	for file in csrc/*/*.c; do $(CC) $(C_WARNINGS) -Icsrc -c $$file -o /dev/null || exit 1; done

sanitize: install
	bash .ci/sanitize

# What is generated from the code, and checked by the tests.
reference: install
	$(BIN)/python tests/surface.py

# The manual as a site in build/site. A broken link is an error.
docs: install
	$(BIN)/mkdocs build

# The grammars that ship. They are large for git, so commit them seldom.
english: install
	$(BIN)/python tools/english.py $(TREEBANKS) $(TEXT) build/english

install: .venv/installed

# An editable install, made again whenever the C or the dependencies change.
# The demo does without the tools for testing, which are large.
.venv/built .venv/installed: pyproject.toml setup.py build_ffi.py $(wildcard csrc/*.h csrc/*/*)
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable "$(if $(findstring installed,$@),.[dev],.)"
	$(BIN)/python -m compileall -q phrasal
	touch .venv/built $@

clean:
	rm -rf .venv build dist *.egg-info phrasal/native/_ffi.*
