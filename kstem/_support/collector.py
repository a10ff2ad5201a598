"""Building many small objects at once."""

import gc
import os
from _thread import get_ident
from collections.abc import Iterator
from contextlib import contextmanager

_pausers: set[int] = set()  # the threads that have turned the collector off


@contextmanager
def collector_paused() -> Iterator[None]:
    """The cycle collector would go over a growing lexicon again and again, doubling the time."""
    if not gc.isenabled():
        yield
        return
    _pausers.add(get_ident())
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
        _pausers.discard(get_ident())


def _resume_in_child() -> None:
    """The thread that would have turned the collector on again is not there."""
    if _pausers - {get_ident()}:
        _pausers.clear()
        gc.enable()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume_in_child)
