.PHONY: test-postgresql

# Needs postgresql-15 and postgresql-server-dev-15, and micromamba for the newer server.
test-postgresql: $(VENV)/.extra-test $(VENV)/.extra-test-postgresql
	$(BIN)/python -m pytest -q -m postgresql tests/postgresql
