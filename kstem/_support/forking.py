"""Keeps a fork from catching another thread in one of kstem's imports.

Most modules are imported on first use. Python locks a module while it is imported, and a child
inherits that lock without the thread that would release it, so it would wait for ever.
"""

import _imp
import os
import sys
import time
from _thread import get_ident
from types import FrameType

_LONGEST_WAIT = 30.0  # seconds; the other thread may be waiting for the one that forks
_POLL = 0.002
_holders: set[int] = set()


def _state(frame: FrameType | None) -> tuple[bool, bool]:
    """Whether a thread is inside kstem, and whether kstem has it importing."""
    is_inside = in_import = False
    while frame:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            in_import = True
        elif str(frame.f_globals.get("__name__")).partition(".")[0] == "kstem":
            if in_import:
                return True, True
            is_inside = True
        frame = frame.f_back
    return is_inside, False


def _other_threads() -> list[tuple[bool, bool]]:
    frames = sys._current_frames()
    return [_state(frame) for thread, frame in frames.items() if thread != get_ident()]


def _wait_for_imports() -> None:
    if not any(is_inside for is_inside, _ in _other_threads()):
        return
    deadline = time.monotonic() + _LONGEST_WAIT
    while time.monotonic() < deadline:
        _imp.acquire_lock()  # no import can begin until the fork is done
        if not any(is_importing for _, is_importing in _other_threads()):
            _holders.add(get_ident())
            return
        _imp.release_lock()
        time.sleep(_POLL)


def _allow_imports() -> None:
    if get_ident() in _holders:
        _holders.remove(get_ident())
        _imp.release_lock()


def guard_forks() -> None:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(
            before=_wait_for_imports, after_in_parent=_allow_imports, after_in_child=_allow_imports
        )
