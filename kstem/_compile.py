"""Compiling resource folders into one file, and writing them back out of one."""

from __future__ import annotations

import hashlib
import zlib
from functools import cache
from pathlib import Path

from kstem._dictionary.compiled.container import pack
from kstem._dictionary.compiler.sections import kernel_sections
from kstem._dictionary.grammar.model import Model
from kstem._dictionary.resources.bundle import FILES, MORPHOLOGY_FILES, Resources
from kstem._dictionary.resources.table import content_lines
from kstem._errors import KstemError
from kstem._io.atomic import atomic_write
from kstem._morphology.tagger.sections import tagger_sections
from kstem._support.collector import collector_paused


def _digest(resources: Resources) -> bytes:
    """Of what the files say, so that comments and the way a file was saved do not count."""
    digest = hashlib.sha256()
    for name in (name for name in FILES if name not in MORPHOLOGY_FILES):
        lines = (line.rstrip() for _, _, line in content_lines(resources.source(name).lines()))
        digest.update("\n".join([name, *lines, ""]).encode())
    return digest.digest()


@collector_paused()
def compile_resources(resources: Resources, target: Path) -> None:
    resources = Resources(cache(resources.source))
    if not resources.entries:  # reading them all now reports faults in the order of the files
        raise KstemError("the lexicons hold no entry")
    model = Model(resources)
    kernel = kernel_sections(model)
    sections = {"digest": _digest(resources), **kernel, **tagger_sections(model, kernel)}
    for name in FILES:
        sections[name] = zlib.compress(resources.source(name).text.encode(), 9)
    with atomic_write(target, "wb") as file:
        file.write(pack(sections))


def export_resources(resources: Resources, folder: Path) -> None:
    if existing := next((folder / name for name in FILES if (folder / name).exists()), None):
        raise KstemError(f"{existing}: already there, and may hold edits; choose an empty folder")
    for name in FILES:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(folder / name) as file:
            file.write(resources.source(name).text)
