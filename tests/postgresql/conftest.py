import itertools
import os

import pytest

VERSIONS = os.environ.get("KSTEM_POSTGRESQL", "15 18").split()
_numbers = itertools.count()


@pytest.fixture(scope="session", params=VERSIONS)
def server(request):
    from tools.postgresql_server import running

    with running(int(request.param)) as server:
        yield server


@pytest.fixture(scope="session")
def new_database(server):
    def create(options=""):
        name = f"test_{next(_numbers)}"
        with server.connect() as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return name

    return create


@pytest.fixture(scope="session")
def scratch(new_database):
    return new_database()


@pytest.fixture
def database(server, scratch):
    """A connection to an empty database with the extension."""
    with server.connect(scratch) as connection:
        connection.execute(
            "DROP SCHEMA public CASCADE; CREATE SCHEMA public; CREATE EXTENSION kstem"
        )
        yield connection


@pytest.fixture(scope="session")
def ask(server, new_database):
    """Gives the first value of a query that changes nothing."""
    with server.connect(new_database()) as connection:
        connection.execute("CREATE EXTENSION kstem")
        yield lambda query, *values: connection.execute(query, values).fetchone()[0]
