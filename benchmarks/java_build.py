"""Building the Java modules that the Java benchmarks run."""

from __future__ import annotations

import shutil
import subprocess
import sys
from pathlib import Path

_MODULES = Path(__file__).resolve().parents[1] / "plugins" / "lucene"


def built(module: str) -> Path:
    """Build a module and those that it needs. Returns its folder of results."""
    maven = shutil.which("mvn") or sys.exit("this benchmark needs Maven and Java 17 or later")
    options = ["-q", "-B", "-DskipTests", f"-Dkstem.python={sys.executable}", "-Pbenchmark"]
    subprocess.run([maven, *options, "-pl", module, "-am", "package"], cwd=_MODULES, check=True)
    return _MODULES / module / "target"
