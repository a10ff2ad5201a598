"""Write the npm package's dictionary: python -m tools.browser_dictionary FILE.

It is the search-only file without its shortcuts, which change no token and are an eighth of the
download.
"""

import sys
from pathlib import Path

from kstem._compile import keep_for_search
from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile, pack
from kstem._io.atomic import atomic_write

_SLOT_SIZE = 8  # of the trie; the last byte names a set of shortcuts


def main(target: Path) -> None:
    keep_for_search(BUILT_IN, target)
    found = CompiledFile(str(target), target.read_bytes()).sections
    sections = {name: bytes(found[name]) for name in found if not name.startswith("shortcut ")}
    trie = bytearray(sections["trie"])
    trie[_SLOT_SIZE - 1 :: _SLOT_SIZE] = bytes(len(trie) // _SLOT_SIZE)
    with atomic_write(target, "wb") as file:
        file.write(pack(sections | {"trie": bytes(trie)}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
