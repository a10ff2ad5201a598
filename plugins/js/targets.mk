# The npm package. Building it needs Node 20; zig, from PyPI, compiles the C.
JS := plugins/js
JS_BUILD := $(abspath build/js)
JS_TOOLS := $(JS)/node_modules/.package-lock.json
JS_SOURCES := $(shell find $(JS)/src $(JS)/scripts -type f) $(wildcard $(JS)/*.json)
WASM_FLAGS := -target wasm32-wasi -Os -s -mexec-model=reactor -mbulk-memory -fvisibility=hidden \
	-Wl,-z,stack-size=1048576

.PHONY: js lint-js test-js playground

js: dist/kstem-js.tgz

$(JS_TOOLS): $(JS)/package-lock.json
	cd $(JS) && npm ci --no-audit --no-fund --ignore-scripts

build/js/kstem.wasm: $(JS)/src/glue.c $(wildcard libkstem/*/*.[ch]) | $(VENV)/.extra-js
	@mkdir -p $(@D)
	$(BIN)/python -m ziglang cc $(WASM_FLAGS) -Ilibkstem/include $(filter %.c,$^) -o $@

build/js/search.kstem: $(INSTALLED) tools/browser_dictionary.py $(wildcard kstem/_data/korean.kstem)
	@mkdir -p $(@D)
	$(BIN)/python -m tools.browser_dictionary $@

dist/kstem-js.tgz: build/js/kstem.wasm build/js/search.kstem $(JS_TOOLS) $(JS_SOURCES) docs/javascript.md NOTICE
	rm -rf build/js/package && mkdir -p build/js/package/dist $(@D)
	cp build/js/kstem.wasm build/js/package/dist
	cd $(JS) && npx tsc -p tsconfig.types.json --outDir $(JS_BUILD)/package/dist/types
	cd $(JS) && npx esbuild scripts/bundle.ts --bundle --packages=external --platform=node --format=esm \
		| node --input-type=module - $(JS_BUILD)/search.kstem $(JS_BUILD)/package
	cd build/js && mv "$$(npm pack --silent ./package)" $(abspath $@)

lint-js: $(JS_TOOLS)
	cd $(JS) && npx tsc && npx biome ci --error-on-warnings

# Needs Chromium.
test-js: build/playground/index.html lint-js $(VENV)/.extra-test $(VENV)/.extra-browser $(VENV)/.extra-test-js
	$(BIN)/python -m pytest -q -m js tests/js

build/playground/index.html: dist/kstem-js.tgz $(wildcard $(JS)/playground/*)
	mkdir -p $(@D)
	cp build/js/package/dist/kstem.wasm build/js/package/dist/korean.bin $(JS)/playground/*.css $(@D)
	cd $(JS) && npx esbuild playground/playground.ts --bundle --format=esm --outdir=$(abspath $(@D)) --log-level=warning
	cp $(JS)/playground/index.html $@

PORT ?= 8000
playground: build/playground/index.html
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory $(<D) $(PORT)
