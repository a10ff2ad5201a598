"""Earlier releases, built from git history, for tests of what they stored and of their tokens."""

import fcntl
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
COMMITS = {"0.1.0": "f76c158", "0.2.0": "0b37852"}


def _cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "kstem-releases")


def _git(*arguments: str, folder: Path) -> bytes:
    return subprocess.check_output(["git", *arguments], cwd=folder)


def built_release(version: str, *targets: str) -> Path:
    """A checkout of a release, installed in its own `.venv`, with any other make targets made."""
    folder = _cache_folder() / version
    folder.parent.mkdir(parents=True, exist_ok=True)
    with open(folder.parent / f"{version}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for target in (".venv/.installed", *targets):
            if (made := folder / f".made-{Path(target).name}").exists():
                continue
            if not (folder / "Makefile").exists():
                folder.mkdir(exist_ok=True)
                top = _git("rev-parse", "--show-toplevel", folder=ROOT).decode().strip()
                archive = _git("archive", COMMITS[version], folder=Path(top))
                subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
            make = ["make", "-s", f"PYTHON={sys.executable}", target]
            subprocess.run(make, cwd=folder, check=True, env=os.environ | {"MAKEFLAGS": ""})
            made.touch()
    return folder


def release_vectors() -> Iterator[dict[str, Any]]:
    """The vectors of each release, with its compiled file among their options. 0.1 had none."""
    for version in list(COMMITS)[1:]:
        folder = built_release(version)
        compiled = {"compiled": str(folder / "kstem" / "_data" / "korean.kstem")}
        for line in (folder / "tests" / "vectors.jsonl").read_text("utf-8").split("\n")[:-1]:
            vector = json.loads(line)
            yield vector | {"options": vector["options"] | compiled}
