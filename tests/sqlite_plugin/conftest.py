import sqlite3

import apsw
import pytest
from kstem.plugins.sqlite import load


@pytest.fixture(params=["sqlite3", "apsw"])
def connect(request):
    """The system's SQLite, which is old on Debian, and the newest, which apsw brings."""
    opened = []

    def connect(path=":memory:"):
        if request.param == "apsw":
            opened.append(apsw.Connection(str(path)))
        else:
            opened.append(sqlite3.connect(path, isolation_level=None))
        load(opened[-1])
        return opened[-1]

    yield connect
    for db in opened:
        db.close()


@pytest.fixture
def db(connect):
    return connect()
