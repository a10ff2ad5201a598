"""Release 0.2's rules, compiled, for runtimes that have no compiler.

python -m tools.release_0_2_rules rewrites the C header. Java's build takes the same bytes.
"""

import struct
import textwrap
from pathlib import Path

from kstem._dictionary.local_grammars.compiler import release_0_2_sections
from kstem._dictionary.local_grammars.program import SECTION
from kstem._io.atomic import atomic_write

HEADER = Path(__file__).resolve().parents[1] / "libkstem" / "src" / "release_0_2.h"


def program() -> bytes:
    return release_0_2_sections()[SECTION]


def header() -> str:
    numbers = ",".join(f" {number}" for (number,) in struct.iter_unpack("<H", program()))
    rows = textwrap.fill(numbers.strip(), 120, initial_indent="    ", subsequent_indent="    ")
    return (
        "/* Written by tools/release_0_2_rules.py from release-0.2.txt. Do not edit. */\n"
        "/* clang-format off */\n"
        f"static const uint16_t RELEASE_0_2[] = {{\n{rows}\n}};\n"
    )


if __name__ == "__main__":
    with atomic_write(HEADER) as file:
        file.write(header())
