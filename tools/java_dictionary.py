"""Write the built-in compiled file as the jar holds it: python -m tools.java_dictionary TARGET"""

from __future__ import annotations

import sys
from pathlib import Path

from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile, pack
from kstem._io.atomic import atomic_write
from tools.release_0_2_rules import program

KEPT_RESOURCES = ("lexicons/keyboard.tsv",)
_PYTHONS_OWN = ("tagger ", "lattice ", "shortcut", "user classes", "overlay settings")


def stripped(file: CompiledFile) -> bytes:
    """Without the sections that the Java runtime never reads."""
    return pack(
        {
            name: bytes(content)
            for name, content in file.sections.items()
            if name in KEPT_RESOURCES or not ("/" in name or name.startswith(_PYTHONS_OWN))
        }
    )


def main() -> None:
    target = Path(sys.argv[1])
    target.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(target, "wb") as file:
        file.write(stripped(CompiledFile(BUILT_IN)))
    with atomic_write(target.with_name("release-0.2.rules"), "wb") as file:
        file.write(program())


if __name__ == "__main__":
    main()
