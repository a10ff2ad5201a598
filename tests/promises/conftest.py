import json
import shutil
import tarfile
from pathlib import Path

import pytest


@pytest.fixture
def release():
    """The folder of a release's artefacts. A module of tests for a later one overrides this."""
    return Path(__file__).with_name("kstem-0.1.0")


@pytest.fixture
def answers(release):
    return json.loads((release / "answers.json").read_text("utf-8"))


@pytest.fixture
def stored(release, tmp_path, monkeypatch):
    """The working folder, holding a copy of what the release stored and of its inputs."""
    shutil.copytree(release / "inputs", tmp_path, dirs_exist_ok=True)
    with tarfile.open(next(release.glob("stored.tar.*"))) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path
