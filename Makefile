PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared/data
BIN := $(VENV)/bin
MYPY := $(abspath $(BIN))/mypy --config-file $(abspath pyproject.toml)
INSTALLED := $(VENV)/.installed
COMPILED_FROM := pyproject.toml setup.py kstem/_compile.py kstem/_engine/shortcuts.py $(wildcard lexicons/* ld_tables/*) \
	$(shell find kstem libkstem/src -name '*.[ch]') \
	$(shell find kstem/_dictionary kstem/_morphology/tagger kstem/_text -name '*.py')
VERSION = $(shell $(BIN)/python -c 'import kstem; print(kstem.__version__)')
MAVEN = mvn -q -B -f plugins/lucene -Drevision=$(VERSION) -Dkstem.python=$(abspath $(BIN))/python
RECENT_JAVA = $(shell $(BIN)/python -c 'from tools.elasticsearch_builds import *; print(recent_java())')

.PHONY: demo test lint test-elasticsearch test-browser test-recipes test-whoosh-forks wheel test-install \
	test-newest test-sanitizers plugins test-plugins accuracy benchmarks vectors regenerate clean

demo: $(INSTALLED)
	$(BIN)/kstem stem '그는 그 학교에서 연구한다.'
	$(BIN)/kstem index examples/documents --to .cache/demo-index
	$(BIN)/kstem search .cache/demo-index '학교의 연구'

test: $(VENV)/.extra-test
	$(BIN)/python -m pytest -q

# mypy and the import linter find kstem.plugins only where it is installed: inside kstem.
lint: $(VENV)/.extra-lint $(VENV)/.extra-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --exclude '*.md' .
	$(BIN)/clang-format --dry-run --Werror $(shell find kstem libkstem plugins -name '*.[ch]' -not -path '*/node_modules/*')
	rm -rf build/typed && mkdir -p build/typed && cp -R kstem tools benchmarks build/typed
	tar -c --exclude node_modules plugins | tar -x -C build/typed/kstem
	cd build/typed && $(abspath $(BIN))/lint-imports --no-cache --no-logo ../../pyproject.toml
	cd build/typed && $(MYPY) --cache-dir ../mypy kstem tools benchmarks
	cd build/typed && $(MYPY) --cache-dir ../mypy-win32 --platform win32 kstem

test-elasticsearch: $(VENV)/.extra-test
	$(BIN)/python -m pytest -q -m elasticsearch tests/elasticsearch_plugin

plugins: $(INSTALLED)
	$(MAVEN) -Dmaven.test.skip package
	$(BIN)/python -m tools.pack_plugins

# The second run puts the same classes on Lucene 10, which needs Java 21.
test-plugins: $(VENV)/.extra-test
	$(MAVEN) spotless:check package pmd:check
	$(MAVEN) -pl analyzer -Dlucene.version=10.5.1 -Djvm=$(RECENT_JAVA)/bin/java surefire:test
	$(BIN)/python -m tools.pack_plugins
	$(BIN)/python -m pytest -q -m server_plugin tests

test-browser: $(VENV)/.extra-test $(VENV)/.extra-browser
	$(BIN)/python -m pytest -q -m browser tests/browser

test-recipes: $(VENV)/.extra-test $(VENV)/.extra-recipes
	$(BIN)/python -m pytest -q -m recipes tests/recipes

test-whoosh-forks: $(VENV)/.extra-test
	tools/test_whoosh_forks.sh $(BIN)/python

wheel: $(VENV)/.extra-build
	tools/build_wheel.sh $(BIN)/python

test-install: wheel
	tools/test_install.sh $(BIN)/python

test-newest: wheel
	tools/test_newest.sh $(BIN)/python

test-sanitizers: $(VENV)/.extra-test $(VENV)/.extra-build
	tools/test_sanitizers.sh $(BIN)/python

accuracy: $(VENV)/.extra-tools
	$(BIN)/python -m benchmarks.gates $(DATA)

benchmarks: $(VENV)/.extra-tools $(VENV)/.extra-test plugins
	$(BIN)/python -m benchmarks $(DATA)

vectors: $(INSTALLED)
	$(BIN)/python -m tools.vectors
	$(BIN)/python tests/promises/fingerprints.py

# Each step learns from what the one before it compiled.
regenerate: $(VENV)/.extra-tools
	$(BIN)/python -m tools.regenerate $(DATA) --cache .cache/labels
	$(BIN)/python -m tools.mine_cuts $(DATA) .cache/labels
	$(BIN)/kstem compile -o kstem/_data/korean.kstem
	$(BIN)/python -m tools.train_tagger $(DATA) .cache/labels
	$(BIN)/python -m tools.train_context $(DATA) .cache/labels
	$(BIN)/python -m tools.count_common_words $(DATA)
	$(BIN)/kstem compile -o kstem/_data/korean.kstem
	$(BIN)/python -m tools.fit_doubt $(DATA)

# The C library and each host bring their own targets.
include $(wildcard libkstem/targets.mk plugins/*/targets.mk)

clean:
	rm -rf $(VENV) build dist kstem/_data *.egg-info
	find kstem -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# An editable install builds the kernel and compiles the lexicons.
$(INSTALLED): $(COMPILED_FROM) | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e '.[whoosh]'
	touch $@

# Only the extra's own packages, so that kstem is not built again for each.
$(VENV)/.extra-%: pyproject.toml | $(INSTALLED)
	$(BIN)/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/python -m pip install -q --disable-pip-version-check -r $@.txt
	touch $@
