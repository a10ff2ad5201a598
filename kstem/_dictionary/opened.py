"""One compiled file, and everything that is derived from it, each made on first use."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile
from kstem._support.lazy import lazy

if TYPE_CHECKING:
    from kstem._dictionary.grammar.model import Model
    from kstem._kernel.kernel import Tables


def has_kernel() -> bool:
    """Whether the compiled kernel is in use. Without it the results are the same, but slower."""
    if os.environ.get("KSTEM_NO_KERNEL") or sys.byteorder != "little":
        return False
    try:
        import kstem._kernel.kernel  # noqa: F401
    except ImportError:
        return False
    return True


class Dictionary:
    def __init__(self, path: str) -> None:
        self.file = CompiledFile(path)

    @lazy
    def tables(self) -> Tables:
        from kstem._kernel.kernel import Tables

        return Tables(self.file)

    @lazy
    def model(self) -> Model:
        from kstem._dictionary.grammar.model import Model
        from kstem._dictionary.resources.bundle import Resources

        return Model(Resources.from_compiled(self.file))

    @lazy
    def matcher(self) -> Any:
        from kstem._engine.graph import make_key_matcher

        return make_key_matcher(self.model.pieces)

    @lazy
    def classes(self) -> str:
        classes = str(self.file.section("classes"), "latin-1")
        if len(classes) != 0x10000:
            raise self.file.error("damaged: its character classes are incomplete")
        return classes

    @lazy
    def _hanja_reader(self) -> Callable[[str], str]:
        from kstem._dictionary.compiled.hanja import unpack_hanja
        from kstem._text.hanja import read_hanja

        return partial(read_hanja, readings=unpack_hanja(self.file.section("hanja")))

    def read_hanja(self, run: str) -> str:
        try:
            reading = self._hanja_reader(run)
        except (LookupError, TypeError):
            reading = ""
        if len(reading) != len(run) or min(reading) < "가" or max(reading) > "힣":
            raise self.file.error("damaged: a Hanja has no reading")
        return reading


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
