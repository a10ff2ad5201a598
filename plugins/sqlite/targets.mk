# The SQLite extension, with the dictionary inside. It needs SQLite's headers: libsqlite3-dev on Debian.
SQLITE_SOURCES := $(wildcard plugins/sqlite/src/*.c)
SQLITE_DICTIONARY := build/sqlite/korean.kstem

.PHONY: sqlite test-sqlite test-better-sqlite3

sqlite: dist/kstem_sqlite.so

test-sqlite: sqlite $(VENV)/.extra-test
	$(BIN)/python -m pytest -q -m sqlite tests/sqlite_plugin

# Apart, as npm may compile SQLite for it.
test-better-sqlite3: sqlite $(VENV)/.extra-test
	npm install --silent --no-save --no-audit --no-fund --prefix build/sqlite better-sqlite3@12
	$(BIN)/python -m pytest -q -m sqlite tests/sqlite_plugin -k better_sqlite3

$(SQLITE_DICTIONARY): $(INSTALLED)
	@mkdir -p $(@D)
	$(BIN)/python -m kstem compile --compiled kstem/_data/korean.kstem --search-only -o $@

# It stays loaded, so that a process checks the dictionary once and not for each connection.
dist/kstem_sqlite.so: $(SQLITE_SOURCES) plugins/sqlite/src/extension.h $(LIBKSTEM_SOURCES) $(LIBKSTEM_HEADERS) $(SQLITE_DICTIONARY)
	@mkdir -p $(@D)
	$(CC) $(LIBKSTEM_FLAGS) -DKSTEM_EMBEDDED='"$(SQLITE_DICTIONARY)"' -shared $(if $(IS_MACOS),,-z nodelete) \
		$(SQLITE_SOURCES) $(LIBKSTEM_SOURCES) $(LDFLAGS) -o $@.new
	mv $@.new $@
