"""Opens the files that a command writes, so that a bad path fails before the work."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import combinations
from typing import IO

from kstem._errors import KstemError
from kstem._io.atomic import atomic_write, naming
from kstem._io.decoding import FilePath

STANDARD_OUTPUT = ("-", "/dev/stdout")
_GZIP_LEVEL = 4  # higher levels would be slower than stemming

Write = Callable[[bytes], object]


def protect_inputs(outputs: Iterable[str], inputs: Iterable[FilePath]) -> None:
    """Fail on a missing input, and on an output that would replace one."""
    statuses = [os.stat(path) for path in inputs if str(path) != "-"]
    for path in outputs:
        if path not in STANDARD_OUTPUT and os.path.isfile(path):
            status = os.stat(path)
            if any(os.path.samestat(status, other) for other in statuses):
                raise KstemError(f"{path} is an input too; write to another file")


@contextmanager
def open_reports(
    outputs: Mapping[str, str | None], inputs: Iterable[FilePath]
) -> Iterator[dict[str, IO[str]]]:
    """Open the file that each flag names. "-" is standard output."""
    paths = {name: path for name, path in outputs.items() if path}
    protect_inputs(paths.values(), inputs)
    for one, other in combinations(paths, 2):
        if os.path.realpath(paths[one]) == os.path.realpath(paths[other]):
            raise KstemError(f"--{one} and --{other} both name {paths[one]}")
    with ExitStack() as stack:
        yield {
            name: sys.stdout if path == "-" else stack.enter_context(atomic_write(path))
            for name, path in paths.items()
        }


@contextmanager
def open_output(path: str) -> Iterator[Write]:
    """A function that writes UTF-8 there, compressed if the name ends in .gz."""
    if path in STANDARD_OUTPUT:
        yield _write_to_standard_output
        return
    with ExitStack() as stack:
        file = stack.enter_context(atomic_write(path, "wb"))
        if path.lower().endswith(".gz"):
            import gzip

            yield stack.enter_context(gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0)).write
        else:
            yield file.write


def _write_to_standard_output(data: bytes) -> None:
    """Flushed each time, so that a program can send a line and wait for its answer."""
    with naming("<stdout>"):
        if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
            sys.stdout.write(data.decode())
        else:
            sys.stdout.buffer.write(data)
        sys.stdout.flush()
