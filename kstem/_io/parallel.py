"""An ordered map over worker processes."""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from typing import Any, TypeVar

from kstem._errors import KstemError

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD_PER_JOB = 3
_MOST_JOBS_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more
_function: Callable[[Any], Any]  # set in each worker


def usable_cores() -> int:
    """The number of cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def ordered_map(
    function: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Generator[Result, None, None]:
    """`map(function, items)` on `jobs` processes, reading only a few items ahead.

    `function` must pickle, and reaches each worker once. Every item costs a round trip, so make
    items batches. As with `map`, an exception comes after the results of all earlier items.
    """
    if jobs <= 1:
        yield from map(function, items)
        return
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    if sys.platform == "win32":
        jobs = min(jobs, _MOST_JOBS_ON_WINDOWS)
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(function,))
    pending: deque[Future[Result]] = deque()
    try:
        remaining = iter(items)
        while True:
            try:
                item = next(remaining)
            except StopIteration:
                break
            except Exception as error:
                pending.append(Future())
                pending[-1].set_exception(error)
                break
            pending.append(pool.submit(_call, item))
            while pending and (len(pending) >= jobs * _AHEAD_PER_JOB or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenExecutor:
        raise KstemError("a worker process died, perhaps out of memory; try fewer --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(function: Callable[[Any], Any]) -> None:
    import threading

    global _function
    _function = function
    # The parent alone acts on a signal to its group: it would wait for ever on the rest of a
    # result from a worker that was ended while sending it.
    if sys.platform != "win32":
        os.setpgid(0, 0)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    """A pool's workers would wait for ever on a parent that was killed."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _call(item: Any) -> Any:
    return _function(item)
