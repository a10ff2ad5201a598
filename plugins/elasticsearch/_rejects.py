"""The file of what `kstem es ingest` could not put in the index."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import IO, Any

from kstem.plugins.elasticsearch._json import to_json

from kstem._errors import KstemError
from kstem._io.atomic import atomic_write

_FORMAT_VERSION = 1


class Rejects:
    """Writes a line of JSON for each: its place, the reason, and the document or its raw text."""

    def __init__(self, path: str, file: IO[bytes]) -> None:
        self.path = path
        self.count = 0
        self.first = ""
        self._file = file

    def add(self, source: str, line: int | None, reason: str, **content: Any) -> None:
        self.count += 1
        self.first = self.first or f"{source}{f':{line}' if line else ''}: {reason}"
        record = {"version": _FORMAT_VERSION, "source": source, "line": line, "reason": reason}
        self._file.write(to_json(record | content) + b"\n")


class _NothingRejected(Exception):
    """Makes `atomic_write` drop its file."""


@contextmanager
def open_rejects(path: str | None, index: str, inputs: Sequence[str]) -> Iterator[Rejects]:
    """A named file is always replaced. The default one is made only if needed, under a new name."""
    if (
        path
        and os.path.exists(path)
        and any(i != "-" and os.path.samefile(i, path) for i in inputs)
    ):
        raise KstemError(f"{path} is an input too; name another file for --rejects")
    name = path or _unused_name(index)
    interruption = None
    try:
        with atomic_write(name, "wb") as file:
            rejects = Rejects(name, file)
            try:
                yield rejects
            except BaseException as error:  # keep what is known, even after Ctrl-C
                if not rejects.count:
                    raise
                interruption = error
            if not (path or rejects.count):
                raise _NothingRejected
    except _NothingRejected:
        pass
    if interruption:
        raise interruption


def _unused_name(index: str) -> str:
    stem = re.sub(r"[^\w.-]", "_", index)[:60]
    names = (f"{stem}.rejected{f'-{n}' if n > 1 else ''}.jsonl" for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
