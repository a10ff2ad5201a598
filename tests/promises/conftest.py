import json
import shutil
import tarfile
from pathlib import Path

import pytest

RELEASE = Path(__file__).with_name("kstem-0.1.0")


@pytest.fixture(scope="session")
def answers():
    return json.loads((RELEASE / "answers.json").read_text("utf-8"))


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """The working folder, holding a copy of what the release stored and of its inputs."""
    shutil.copytree(RELEASE / "inputs", tmp_path, dirs_exist_ok=True)
    with tarfile.open(RELEASE / "stored.tar.gz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path
