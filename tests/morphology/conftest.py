import io

import pytest

from kstem._cli.main import main
from kstem._stemmer import runtime_of


@pytest.fixture(scope="session")
def model(stemmer):
    return runtime_of(stemmer).dictionary.model


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b"", status=0):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        actual = main(list(arguments))
        captured = capsys.readouterr()
        assert actual == status, captured.err
        return captured

    return run
