"""Compiling resource folders into one file, and writing them back out of one."""

from __future__ import annotations

import hashlib
import json
import os
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from kstem._dictionary.compiled.container import (
    BUILT_IN,
    OLDEST_RUNNABLE,
    SEARCH_ONLY,
    CompiledFile,
    pack,
)
from kstem._dictionary.compiler.sections import kernel_sections
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.local_grammars.compiler import grammar_sections
from kstem._dictionary.local_grammars.program import NAMES_SECTION
from kstem._dictionary.local_grammars.reading import PREFER, read_grammar
from kstem._dictionary.opened import Dictionary, open_dictionary
from kstem._dictionary.resources.bundle import (
    FILES,
    INDEX,
    LOCAL_GRAMMARS,
    MORPHOLOGY_FILES,
    Resources,
)
from kstem._dictionary.resources.rules import FILE as RULES
from kstem._dictionary.resources.table import Source, content_lines
from kstem._engine.runtime import Runtime
from kstem._engine.settings import BAKED, Settings
from kstem._engine.shortcuts import with_shortcuts
from kstem._engine.token import Indexing
from kstem._errors import KstemError
from kstem._io.atomic import atomic_write
from kstem._morphology.tagger.sections import tagger_sections
from kstem._support.collector import collector_paused


def _hash_of(sections: Mapping[str, bytes]) -> bytes:
    digest = hashlib.sha256()
    for name, content in sorted(sections.items()):
        digest.update(f"{name}\n{len(content)}\n".encode() + content)
    return digest.digest()


def _digest(resources: Resources, tables: Mapping[str, bytes]) -> bytes:
    """Of what the files say and of the tables made from them, so a change to the compiler counts.

    Comments and the way a file was saved do not, and nor does the way that zlib packs a section.
    """
    unhashed = "user spellings", NAMES_SECTION
    digest = hashlib.sha256(_hash_of({n: t for n, t in tables.items() if n not in unhashed}))
    for name in (name for name in FILES if name not in MORPHOLOGY_FILES):
        lines = (line.rstrip() for _, _, line in content_lines(resources.source(name).lines()))
        digest.update("\n".join([name, *lines, ""]).encode())
    return digest.digest()


@collector_paused()
def _compiled(resources: Resources) -> bytes:
    resources = Resources(cache(resources.source))
    if not resources.entries:  # reading them all now reports faults in the order of the files
        raise KstemError("the lexicons hold no entry")
    model = Model(resources)
    kernel = kernel_sections(model)
    sections = {"digest": _digest(resources, kernel), **kernel, **tagger_sections(model, kernel)}
    sections[INDEX] = zlib.compress(model.index(), 9)
    for name in FILES:
        sections[name] = zlib.compress(resources.source(name).text.encode(), 9)
    return pack(with_shortcuts(sections, model))


def compiled(resources: Resources, name: str) -> Dictionary:
    return Dictionary(name, _compiled(resources))


def compile_resources(resources: Resources, target: Path, entries: Settings | None = None) -> None:
    bake(compiled(resources, str(target)), entries or Settings(Indexing()), target)


def with_local_grammars(dictionary: Dictionary, own: Sequence[Source]) -> Dictionary:
    """The file with a user's rules before its own. No word is read again, so this is quick."""
    sources = [dictionary.model.resources.source(LOCAL_GRAMMARS), *own]
    added = grammar_sections(read_grammar(sources), dictionary.rules)
    hashed = {name: content for name, content in added.items() if name != NAMES_SECTION}
    sections = {name: bytes(content) for name, content in dictionary.file.sections.items()}
    sections |= added | {"digest": _hash_of({"digest": sections["digest"], **hashed})}
    text = f"\n{PREFER}\n".join(source.text for source in sources)
    sections[LOCAL_GRAMMARS] = zlib.compress(text.encode(), 9)
    return Dictionary(dictionary.file.path, pack(sections))


def bake(dictionary: Dictionary, entries: Settings, target: Path) -> None:
    """Write a compiled file with a user's entries inside, beside any that it had."""
    runtime = Runtime(dictionary, entries)
    sections = {name: bytes(content) for name, content in dictionary.file.sections.items()}
    if runtime.overlay:
        state = json.dumps(runtime.settings.to_state(), ensure_ascii=False)
        sections |= runtime.overlay | {BAKED: zlib.compress(state.encode(), 9)}
        sections["pin"] = _hash_of({"digest": sections["digest"], **runtime.overlay})
    with atomic_write(target, "wb") as file:
        file.write(pack(sections))


def keep_for_search(source: str | Path, target: Path) -> None:
    """Copy a compiled file, less the sections that the C library never reads."""
    unread = {*FILES, INDEX} - {RULES}
    sections = {
        name: bytes(content)
        for name, content in open_current(str(source)).file.sections.items()
        if name not in unread and not name.startswith("tagger ")
    }
    with atomic_write(target, "wb") as file:
        file.write(pack(sections | {SEARCH_ONLY: b""}))


def export_resources(resources: Resources, folder: Path) -> None:
    if existing := next((folder / name for name in FILES if (folder / name).exists()), None):
        raise KstemError(f"{existing}: already there, and may hold edits; choose an empty folder")
    for name in FILES:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(folder / name) as file:
            file.write(resources.source(name).text)


def _cache_folder() -> Path:
    given = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(given or os.path.expanduser("~/.cache"), "kstem")


def open_current(path: str | None) -> Dictionary:
    dictionary = open_dictionary(path)
    return dictionary if dictionary.file.format >= OLDEST_RUNNABLE else _migrated(dictionary)


@lru_cache(maxsize=4)
def _migrated(old: Dictionary) -> Dictionary:
    """A file in an earlier format, compiled again from the resource files that it holds.

    The old file stays as it is. The new one is kept in the user's cache folder, if there is one.
    """
    built_in = CompiledFile(BUILT_IN)
    digest = old.file.section("digest").hex()[:16]
    name = f"{digest}-{old.file.checksum:08x}-{built_in.checksum:08x}.kstem"
    with suppress(KstemError):
        return Dictionary(str(_cache_folder() / name))
    content = _compiled(Resources.from_compiled(old.file))
    with suppress(OSError, KstemError):
        _cache_folder().mkdir(parents=True, exist_ok=True)
        with atomic_write(_cache_folder() / name, "wb") as file:
            file.write(content)
    return Dictionary(old.file.path, content)
