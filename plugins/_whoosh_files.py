"""The copy of its compiled file that a Whoosh index keeps, so that an upgrade alters no search."""

from __future__ import annotations

import atexit
import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

from kstem import KstemError, Stemmer
from kstem._dictionary.compiled.container import CompiledFile
from kstem._dictionary.opened import open_dictionary
from kstem._engine.token import CONVENTIONS
from kstem._io.atomic import atomic_write
from kstem._stemmer import runtime_of

_SUFFIX = ".kstem"
_origins: dict[str, str | None] = {}  # for each copy in use, what it was copied from


class Shelf(NamedTuple):
    """Where one index keeps its files: a Whoosh storage, and the index's name in it."""

    storage: Any
    index_name: str

    @property
    def folder(self) -> str | None:
        folder = getattr(self.storage, "folder", None)
        return os.path.abspath(folder) if folder else None  # that of a RamStorage is empty

    def _name(self, identity: str) -> str:
        # Whoosh's commits leave a file with this prefix alone, and `create_in` clears it.
        return f"_{self.index_name}_{identity}{_SUFFIX}"

    def keep(self, stemmer: Stemmer) -> str:
        """Copy in the stemmer's compiled file, unless it is here, and give its identity."""
        identity = identity_of(stemmer)
        if self.folder and not os.path.exists(
            path := os.path.join(self.folder, self._name(identity))
        ):
            with atomic_write(path, "wb") as copy:
                # The whole file as it is mapped, since its path may hold another by now.
                copy.write(runtime_of(stemmer).dictionary.file.section("digest").obj)
        return identity

    def find(self, identity: str, origin: str | None) -> str | None:
        """The `compiled` setting that gives the kept file: its `origin` while that is the same."""
        with suppress(KstemError):
            if _identity(open_dictionary(origin).file) == identity:
                return origin
        name = self._name(identity)
        path = os.path.join(self.folder or _scratch_folder(), name)
        if not self.folder and not os.path.exists(path) and self.storage.file_exists(name):
            with atomic_write(path, "wb") as copy:
                copy.write(self.storage.open_file(name).read())
        _origins[path] = origin
        return path

    def clear_all_but(self, identities: Collection[str]) -> None:
        kept = set(map(self._name, identities))
        for name in self.storage.list():
            identity = name.removesuffix(_SUFFIX).rpartition("_")[2]
            if name == self._name(identity) and name not in kept:
                with suppress(OSError):
                    self.storage.delete_file(name)


def shelf_in_use() -> Shelf | None:
    """That of the index whose schema Whoosh is now pickling or unpickling, if it is.

    Whoosh tells an analyzer nothing of its index, so this looks at the arguments of the caller:
    `TOC.write(storage, indexname)` or `TOC.read(storage, indexname)`.
    """
    frame: FrameType | None = sys._getframe(1)
    while frame:
        is_whoosh = frame.f_globals.get("__name__") == "whoosh.index"
        if is_whoosh and frame.f_code.co_qualname in ("TOC.read", "TOC.write"):
            return Shelf(frame.f_locals["storage"], frame.f_locals["indexname"])
        frame = frame.f_back
    return None


def identity_of(stemmer: Stemmer) -> str:
    return _identity(runtime_of(stemmer).dictionary.file)


def origin_of(path: str | None) -> str | None:
    """The `compiled` setting that the user gave, where `path` may be an index's copy."""
    return _origins.get(path, path) if path else None


def upgrade_command(folder: str | None) -> str:
    return f"kstem upgrade {shlex.quote(folder or 'FOLDER')}"


def stale_advice(stemmer: Stemmer, folder: str | None) -> str:
    """What to tell the owner of an index whose terms are not those of its `stemmer` today."""
    fault = "was built with other kstem data, so a search may miss some words"
    if stemmer.conventions < CONVENTIONS:
        fault = "holds the terms of kstem 0.1, and keeps to them, so a few words may be missed"
    return f"this index {fault}; move it to the new terms with: {upgrade_command(folder)}"


def _identity(file: CompiledFile) -> str:
    """The checksum tells apart files that differ only in the entries baked into them."""
    return f"{file.section('digest').hex()[:16]}-{file.checksum:08x}"


@cache
def _scratch_folder() -> str:
    """For the files of indexes that were copied into memory."""
    folder = tempfile.mkdtemp(prefix="kstem-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
