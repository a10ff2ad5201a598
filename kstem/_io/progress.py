"""A progress bar on standard error, shown on a terminal only."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from kstem._io.decoding import FilePath, Progress

_DELAY_SECONDS = 0.3


@contextmanager
def progress_bar(
    total: int | None = None, *, description: str = "", unit: str = "B", enabled: bool = True
) -> Iterator[Progress]:
    """Give a function that advances the bar by a number of units. A quick job shows no bar."""
    if not (enabled and sys.stderr and sys.stderr.isatty()):
        yield lambda amount: None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would make a later fork unsafe
    with tqdm(
        total=total,
        desc=description,
        unit=unit,
        unit_scale=unit == "B",
        delay=_DELAY_SECONDS,
        leave=False,
    ) as bar:
        yield bar.update


def total_size(paths: Iterable[FilePath]) -> int | None:
    """The bytes in these files, or None if one of them is not a regular file."""
    names = [os.fspath(path) for path in paths]
    if "-" in names or not all(map(os.path.isfile, names)):
        return None
    return sum(map(os.path.getsize, names))
