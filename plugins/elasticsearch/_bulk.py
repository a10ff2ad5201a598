"""Bulk requests that account for every document.

Each document has its id before it is sent, so sending it again after a lost answer is harmless.
"""

from __future__ import annotations

import random
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._http import ServerError, describe, request
from kstem.plugins.elasticsearch._json import to_json

BATCH_SIZE = 500
RETRY_SECONDS = 300.0

_BATCH_BYTES = 5 << 20
_IN_FLIGHT = 2  # the server works on one request while the next is on its way
_FIRST_PAUSE = 0.25
_LONGEST_PAUSE = 10.0
_WANTED = "items.*.status,items.*.result,items.*._index,items.*.error,error"


Result = Mapping[str, Any]  # the server's answer for one document


class BulkItem(NamedTuple):
    """A document to send, and what the caller knows it by."""

    id: str
    source: bytes
    label: Any
    metadata: Mapping[str, Any]
    has_content_id: bool = False  # so any document with this id is this document

    def lines(self, operation: str, **metadata: Any) -> bytes:
        return b"%b%b\n" % (action(operation, self.id, {**self.metadata, **metadata}), self.source)


Outcome = tuple[BulkItem, str | None]  # with the reason, if the document is not in the index


def action(operation: str, id: str, metadata: Mapping[str, Any]) -> bytes:
    # A lone string is several times quicker to encode than an object.
    header = to_json({"_id": id, **metadata}) if metadata else b'{"_id":%b}' % to_json(id)
    return b'{"%b":%b}\n' % (operation.encode(), header)


class Destination:
    """One index."""

    def __init__(self, client: Any, name: str) -> None:
        self.client = client
        self.name = name

    def write(self, batch: list[BulkItem]) -> list[Result]:
        return self.send([item.lines("index") for item in batch])

    def send(self, actions: list[bytes]) -> list[Result]:
        if not actions:
            return []
        body = b"".join(actions)
        answer = request(self.client, "POST", self.name, "_bulk", body=body, filter_path=_WANTED)
        results = [result for item in answer.get("items", ()) for result in item.values()]
        if len(results) != len(actions):
            raise ServerError("the server's answer leaves out documents", is_passing=True)
        return results


def pauses(seconds: float) -> Iterator[float]:
    """Pauses that double, with jitter, until `seconds` after the first was asked for."""
    deadline, pause = time.monotonic() + seconds, _FIRST_PAUSE
    while (left := deadline - time.monotonic()) > 0:
        yield min(left, pause * random.uniform(0.75, 1))
        pause = min(2 * pause, _LONGEST_PAUSE)


class Loader:
    """Sends documents in batches, and again where that may help.

    Once the server has taken nothing for `retry_seconds`, or refuses whole requests, `failure`
    says why, and the remaining documents are given back with that reason, unsent.
    """

    def __init__(
        self,
        destination: Destination,
        *,
        batch_size: int = BATCH_SIZE,
        retry_seconds: float = RETRY_SECONDS,
        on_retry: Callable[[str], object] = lambda reason: None,
    ) -> None:
        self.failure: str | None = None
        self._destination = destination
        self._batch_size = batch_size
        self._retry_seconds = retry_seconds
        self._on_retry = on_retry
        self._closing = threading.Event()
        self._last_success = 0.0

    def load(self, entries: Iterable[BulkItem]) -> Generator[list[Outcome], None, None]:
        """The outcomes of each batch. Only a few batches are held at a time."""
        pending: deque[Future[list[Outcome]]] = deque()
        pool = ThreadPoolExecutor(_IN_FLIGHT)
        try:
            for batch in self._batches(entries):
                pending.append(pool.submit(self._deliver, batch))
                while pending and (len(pending) > _IN_FLIGHT or pending[0].done()):
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            self._closing.set()
            pool.shutdown(cancel_futures=True)

    def _batches(self, entries: Iterable[BulkItem]) -> Iterator[list[BulkItem]]:
        batch: list[BulkItem] = []
        size = 0
        for item in entries:
            batch.append(item)
            size += len(item.source)
            if len(batch) >= self._batch_size or size >= _BATCH_BYTES:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch

    def _deliver(self, batch: list[BulkItem]) -> list[Outcome]:
        outcomes: list[Outcome] = []
        started, schedule = time.monotonic(), pauses(self._retry_seconds)
        while not self.failure:
            again = self._attempt(batch, outcomes)
            if not again:
                return outcomes
            batch, reason = [item for item, _ in again], again[0][1]
            pause = next(schedule, None)
            if pause is None:
                if self._last_success < started:
                    self.failure = f"gave up after {self._retry_seconds:g} s: {reason}"
                return [*outcomes, *again]
            self._on_retry(reason)
            if self._closing.wait(pause):
                self.failure = "interrupted"
        return [*outcomes, *((item, self.failure) for item in batch)]

    def _attempt(
        self, batch: list[BulkItem], outcomes: list[Outcome]
    ) -> list[tuple[BulkItem, str]]:
        """Add what is settled to `outcomes`, and return what is worth sending again."""
        try:
            results = self._destination.write(batch)
        except ServerError as error:
            if error.is_passing or (error.status or 0) >= 500:
                return [(item, str(error)) for item in batch]
            if error.status not in (400, 413):
                self.failure = str(error)
            elif half := len(batch) // 2:  # one document can spoil a request: find it
                return self._attempt(batch[:half], outcomes) + self._attempt(batch[half:], outcomes)
            outcomes.extend((item, str(error)) for item in batch)
            return []
        again = []
        for item, result in zip(batch, results, strict=True):
            status = result["status"]
            if status < 300:
                is_dropped = result.get("result") == "noop"
                outcomes.append((item, "an ingest pipeline dropped it" if is_dropped else None))
                self._last_success = time.monotonic()
                continue
            reason = f"{status} {describe(result.get('error', ''))}".rstrip()
            if status == 429 or status >= 500:
                again.append((item, reason))
            else:
                outcomes.append((item, reason))
        return again
