"""A vector's options, as a host of the C library takes them."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

from kstem._compile import bake, open_current
from kstem._engine.settings import read_settings
from kstem._engine.token import Indexing

_LISTS = ("user_words", "ld", "stop_words", "synonyms")


def library_options(options: dict[str, Any], folder: Path) -> tuple[dict[str, Any], Path | None]:
    """LD rows and tagged words reach the library only in a compiled file, so this may write one."""
    if "ld" not in options and all(isinstance(row, str) for row in options.get("user_words", ())):
        return options, None
    lists = {name: options[name] for name in _LISTS if name in options}
    path = folder / f"{hashlib.sha256(json.dumps(lists).encode()).hexdigest()[:16]}.kstem"
    if not path.exists():
        bake(open_current(None), read_settings(Indexing(), **lists), path)
    return {name: value for name, value in options.items() if name not in lists}, path
