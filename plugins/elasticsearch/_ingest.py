"""Reads, stems and sends files, with the three running side by side."""

from __future__ import annotations

import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from kstem.plugins.elasticsearch._bulk import BulkItem, Loader, pauses
from kstem.plugins.elasticsearch._choices import Choices
from kstem.plugins.elasticsearch._documents import without_terms
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import ServerError, request, with_exact_numbers
from kstem.plugins.elasticsearch._ids import ID_KEY, ROUTING_KEY, SeenIds
from kstem.plugins.elasticsearch._indices import (
    fields_of,
    indices_of,
    warn_of_other_terms,
)
from kstem.plugins.elasticsearch._input import Document, Fault, Input, Layout
from kstem.plugins.elasticsearch._json import from_json
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._rejects import Rejects, open_rejects
from kstem.plugins.elasticsearch._rollover import RollingDestination, prepare_newest
from kstem.plugins.elasticsearch._stamp import (
    FingerprintError,
    require_fitting,
    required_stamp,
    stamp_of,
)

from kstem._io.decoding import codec_name
from kstem._io.folders import Files, find_files
from kstem._io.parallel import ordered_map
from kstem._io.progress import progress_bar, total_size

_Result = TypeVar("_Result")


class Sending(NamedTuple):
    batch_size: int
    retry_seconds: float
    on_retry: Callable[[str], object]
    jobs: int

    def patiently(self, function: Callable[[], _Result]) -> _Result:
        """Retries a request before or after the load, as the loader does its own."""
        schedule = pauses(self.retry_seconds)
        while True:
            try:
                return function()
            except ServerError as error:
                if not error.is_passing or (pause := next(schedule, None)) is None:
                    raise
                self.on_retry(str(error))
                time.sleep(pause)


class Report(NamedTuple):
    indexed: int
    rejected: int
    problems: list[str]


def ingest(
    client: Any,
    name: str,
    paths: Sequence[str],
    choices: Choices,
    layout: Layout,
    sending: Sending,
    rejects_path: str | None,
) -> Report:
    """Every record ends in the index or in the file of rejects."""
    files = _files(paths, layout.encoding)
    client = with_exact_numbers(client)
    indices = sending.patiently(lambda: indices_of(client, name))
    fields = fields_of(name, indices, choices)
    sending.patiently(lambda: prepare_newest(client, indices, fields))
    warn_of_other_terms(fields, indices[:-1])
    loader = Loader(
        RollingDestination(client, name, indices, fields.names),
        batch_size=sending.batch_size,
        retry_seconds=sending.retry_seconds,
        on_retry=sending.on_retry,
    )
    with open_rejects(rejects_path, name, files.paths) as rejects:
        tally = _load(files, Input(fields, layout), loader, rejects, sending.jobs)
    if tally["textless"]:
        names = ", ".join(fields.names)
        warnings.warn(f"documents with no text in {names}: {tally['textless']}", stacklevel=1)
    problems = [loader.failure or _finish(client, name, fields, sending)]
    if rejects.count:
        first = "" if loader.failure else f"; the first is {rejects.first}"
        problems.append(f"what was rejected is in {rejects.path}{first}")
    return Report(tally["indexed"], rejects.count, [problem for problem in problems if problem])


def _files(paths: Sequence[str], encoding: str | None) -> Files:
    """Finds a mistyped name before anything is sent."""
    if encoding:
        codec_name(encoding)
    files = find_files(paths)
    files.check_folders()
    if kinds := files.kinds_passed_over():
        warnings.warn(f"files that were not read: {kinds}", stacklevel=1)
    return files


def _finish(
    client: Any, name: str, fields: StemmedFields | PluginFields, sending: Sending
) -> str | None:
    """Make the documents searchable, and tell if the alias moved to other terms meanwhile."""
    try:
        newest = sending.patiently(lambda: indices_of(client, name))[-1]
        if isinstance(fields, StemmedFields):
            stamp = required_stamp(newest.name, newest.mappings)
            ours = stamp_of(fields.names, fields.stemmer)
            require_fitting(newest.name, stamp, ours)
        elif not newest.plugin_fields:
            raise FingerprintError(f"the plugin does not stem {newest.name!r}")
        sending.patiently(lambda: request(client, "POST", name, "_refresh"))
    except FingerprintError as error:
        return f"the index changed during the run, so ingest again: {error}"
    except ServerError as error:
        if error.status != 403:  # a key that may write need not be allowed to refresh
            return str(error)
    return None


def _load(
    files: Files, reading: Input, loader: Loader, rejects: Rejects, jobs: int
) -> Counter[str]:
    tally: Counter[str] = Counter()

    def reject(document: Document, reason: str) -> None:
        original = without_terms(from_json(document.json), reading.fields.names)
        keys = {ID_KEY: document.is_id_given and document.id, ROUTING_KEY: document.routing}
        given = {key: value for key, value in keys.items() if value}
        rejects.add(document.source, document.line, reason, document=given | original)

    def entries(results: Iterable[Document | Fault], seen: SeenIds) -> Iterator[BulkItem]:
        for result in results:
            if isinstance(result, Fault):
                rejects.add(result.source, result.line, result.reason, text=result.text)
            elif (repeats := seen.earlier_uses(result.id)) and result.is_id_given:
                # It would replace the earlier one, which would then be nowhere.
                reject(result, f"an earlier document of this run has the id {result.id!r}")
            else:
                tally["textless"] += not result.has_text
                id = f"{result.id}-{repeats}" if repeats else result.id
                metadata = {"routing": result.routing} if result.routing else {}
                yield BulkItem(id, result.json, result, metadata, not result.is_id_given)

    with ExitStack() as stack:
        advance = stack.enter_context(progress_bar(total_size(files.paths), description="ingest"))
        seen = stack.enter_context(closing(SeenIds()))
        tasks = (
            task
            for path in files.paths
            for task in reading.tasks(path, advance, path in files.in_folders)
        )
        prepared = stack.enter_context(closing(ordered_map(reading.prepare, tasks, jobs)))
        answers = loader.load(entries(chain.from_iterable(prepared), seen))
        for sent, reason in chain.from_iterable(stack.enter_context(closing(answers))):
            if reason:
                reject(sent.label, reason)
            else:
                tally["indexed"] += 1
    return tally
