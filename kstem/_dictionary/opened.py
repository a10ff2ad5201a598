"""One compiled file, and everything that is derived from it, each made on first use."""

from __future__ import annotations

import os
from functools import lru_cache
from typing import TYPE_CHECKING

from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile
from kstem._support.lazy import lazy

if TYPE_CHECKING:
    from kstem._dictionary.grammar.model import Model
    from kstem._dictionary.grammar.pieces import Kind
    from kstem._dictionary.local_grammars.loading import Program
    from kstem._dictionary.resources.rules import Rules


class Dictionary:
    def __init__(self, path: str, content: bytes | None = None) -> None:
        self.file = CompiledFile(path, content)

    @lazy
    def model(self) -> Model:
        from kstem._dictionary.grammar.model import Model
        from kstem._dictionary.resources.bundle import Resources

        return Model(Resources.from_compiled(self.file))

    @lazy
    def rules(self) -> Rules:
        from kstem._dictionary.resources.rules import FILE, read_rules
        from kstem._dictionary.resources.table import Source

        return read_rules(Source(FILE, self.file.text(FILE)), is_sound=True)

    @lazy
    def program(self) -> Program:
        from kstem._dictionary.local_grammars.loading import Program

        return Program(self.file)

    @lazy
    def scripts(self) -> str:
        scripts = str(self.file.section("scripts"), "latin-1")
        if len(scripts) != 0x10000:
            raise self.file.error("damaged: its table of scripts is incomplete")
        return scripts

    def user_class(self, kind: Kind) -> tuple[int, int]:
        """The grammar's symbol and the connection class of a user's piece."""
        import json

        from kstem._dictionary.compiled.records import labels_key

        try:
            listed = json.loads(bytes(self.file.section("user classes")))
            numbers = listed["symbols"][labels_key(kind.labels)], listed["links"][kind.link[1]]
            if all(number in range(0x10000) for number in numbers):
                return int(numbers[0]), int(numbers[1])
        except (ValueError, LookupError, TypeError):
            pass
        raise self.file.error("damaged: its classes for user words cannot be read")


@lru_cache(maxsize=4)
def _shared(path: str, _identity: tuple[int, ...]) -> Dictionary:
    return Dictionary(path)


def open_dictionary(path: str | None) -> Dictionary:
    """Stemmers share a file's Dictionary for as long as the file stays the same."""
    path = path or BUILT_IN
    try:
        status = os.stat(path)
    except OSError:
        return Dictionary(path)  # which says what is wrong
    return _shared(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
