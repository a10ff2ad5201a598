"""`kstem.Index`, which `kstem index` and `kstem search` call."""

from __future__ import annotations

import inspect
import os
import tempfile
import threading
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING, Any

from kstem._engine.token import CONVENTIONS
from kstem._errors import InputError, KstemError
from kstem._io.folders import INDEX_MARKER, find_files
from kstem._io.formats import SUFFIXES, UnreadableFile
from kstem._io.progress import progress_bar, total_size
from kstem._search import require_whoosh
from kstem._search.batch import PendingDocuments
from kstem._search.hits import Hits
from kstem._search.layouts import Layout, Layouts
from kstem._search.sources import sources_of
from kstem._stemmer import Stemmer

if TYPE_CHECKING:
    from kstem._search.store import Store

FilePath = str | os.PathLike[str]
Source = FilePath | Mapping[str, Any]

_writing = threading.RLock()  # threads take turns, where a second process is refused


def _renew_lock() -> None:
    global _writing
    _writing = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


@dataclass(frozen=True)
class Changes:
    """What `Index.add` did, in documents. `skipped` has each file or record that was left out."""

    added: int
    updated: int
    removed: int
    unchanged: int
    skipped: list[InputError] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Index:
    """Documents in a folder, searched by their terms. The first `add` makes the folder.

    Takes the options of `Stemmer`. The index stores them, and one that is given again replaces the
    stored one at the next `add`. Nothing stays open between calls, so threads and processes may
    search while one process writes, and each search sees the last commit.
    """

    __module__ = "kstem"

    def __init__(self, folder: FilePath, **options: Any) -> None:
        require_whoosh()
        self.folder = os.fspath(folder)
        inspect.signature(Stemmer).bind(**options)
        state = Stemmer(**options).__getstate__() if options else {}
        self._options = {name: state[name] for name in options}
        self._has_warned = False

    def __repr__(self) -> str:
        return f"kstem.Index({self.folder!r})"

    def __len__(self) -> int:
        from kstem._search.store import Store

        if not os.path.exists(os.path.join(self.folder, INDEX_MARKER)):
            return 0
        with Store(self.folder) as store:
            return store.reader.doc_count() if store.reader else 0

    def search(self, query: str, *, limit: int = 10, require_all: bool = False) -> Hits:
        """The best `limit` hits, best first. With `require_all`, each holds every word."""
        from kstem._search.searching import search
        from kstem._search.store import open_for_search

        if limit < 0:
            raise KstemError(f"limit is a number from 0 up, not {limit}")
        with open_for_search(self.folder) as (store, stemmer):
            if store.is_stale and not self._has_warned:
                self._has_warned = True
                store.warn()
            return search(store, stemmer, query, limit, require_all)

    def add(
        self,
        *sources: Source | Iterable[Source],
        fields: Sequence[str] = (),
        title_field: str | None = None,
        id_field: str | None = None,
        format: str | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        prune: bool = False,
        reset_options: bool = False,
        progress: bool = False,
    ) -> Changes:
        """Add or update files, folders and records, in one commit.

        A file or folder replaces all that the index had from it. A record is a mapping with an
        `id`, a `text` and perhaps a `title`, and replaces the one with its id. The other arguments
        are the flags of `kstem index`.
        """
        from kstem._search import update

        layout = Layout([fields] if isinstance(fields, str) else fields, title_field, id_field)
        skipped: list[InputError] = []
        paths: list[FilePath] = []

        def on_error(error: InputError) -> None:
            is_one_of_many = isinstance(error, UnreadableFile) and (files.folders or paths[1:])
            if not (skip_bad or is_one_of_many):
                cause = f"{error.cause} (nothing was changed; --skip-bad would go on without it)"
                raise InputError(error.source, error.line, cause)
            skipped.append(error)
            warnings.warn(f"skipped {error}", stacklevel=1)

        with self._updating() as (store, batch):
            files = find_files(())
            batch.take(_records_among(sources, paths), layout, on_error)
            files = find_files(paths)
            found = sources_of(files)
            stemmer = self._stemmer(None if reset_options else store.stemmer)
            layouts = Layouts(self.folder, {}) if reset_options else store.layouts()
            layouts.give(layout, found.named, is_first_run=reset_options or not store.stemmer)
            size = total_size(found.files)
            with progress_bar(size, description="reading", enabled=progress) as advance:
                for path, source in found.files.items():
                    its_layout = layouts.of(source)._replace(format=format, encoding=encoding)
                    batch.read(path, source, its_layout, on_error, advance)
            plan = update.plan(store, batch, found, prune=prune)
            kinds = files.kinds_passed_over()
            notes = [f"files of other kinds are not indexed: {kinds}"] if kinds else []
            if store.stemmer is None and not plan.total and (paths or not sources):
                remedy = f"name files, or folders that hold {', '.join(SUFFIXES)}"
                cause = "the files hold no text" if found.files else remedy
                raise KstemError("; ".join([f"there is no document to index: {cause}", *notes]))
            if update.needs_rebuild(store, stemmer):
                notes.append("the stemmer's options or data have changed, so all is analysed again")
            update.apply(store, batch, plan, stemmer, show_progress=progress)
            store.remember(layouts)
            if "conventions" not in self._options or stemmer.conventions == CONVENTIONS:
                notes += store.newer_terms(stemmer)
        if plan.orphans:
            notes.append(
                f"documents whose files no longer exist: {plan.orphans:,}; --prune removes them"
            )
        updated = len(plan.replaced)
        added = len(plan.to_write) - updated
        return Changes(added, updated, len(plan.removed), plan.unchanged, skipped, notes)

    def delete(self, *names: FilePath | int) -> int:
        """Remove the documents with these ids or from these files, and say how many there were.

        A folder is named by a Path or with a final slash, so that no id is taken for one.
        """
        from kstem._search import update

        with self._changing() as (store, batch, stemmer):
            plan = update.plan_deletion(store, names)
            if plan.removed:
                update.apply(store, batch, plan, stemmer, show_progress=False)
        return len(plan.removed)

    def upgrade(self, *, progress: bool = False) -> bool:
        """Move to the installed kstem's terms, from the stored text. False if it had them."""
        from kstem._search import update
        from kstem.plugins._whoosh_upgrade import newest

        with self._changing() as (store, batch, stemmer):
            stemmer = self._stemmer(newest(stemmer))
            is_needed = update.needs_rebuild(store, stemmer)
            plan = update.plan_deletion(store, ())
            update.apply(store, batch, plan, stemmer, show_progress=progress)
        return is_needed

    def _stemmer(self, stored: Stemmer | None) -> Stemmer:
        """The index's stemmer, with each option that was given in place of its own."""
        if stored is None:
            stored = Stemmer()
        if not self._options:
            return stored
        return Stemmer._from_state(stored.__getstate__() | self._options)

    @contextmanager
    def _updating(self) -> Iterator[tuple[Store, PendingDocuments]]:
        from kstem._search.store import open_for_update

        with (
            _writing,
            open_for_update(self.folder) as store,
            tempfile.TemporaryFile(dir=self.folder) as spool,
        ):
            yield store, PendingDocuments(spool, self.folder)

    @contextmanager
    def _changing(self) -> Iterator[tuple[Store, PendingDocuments, Stemmer]]:
        """As `_updating`, for an index that must be there already."""
        from kstem._search.store import open_for_search

        with open_for_search(self.folder):
            pass
        with self._updating() as (store, batch):
            yield store, batch, store.finished()


def _records_among(
    sources: Iterable[Source | Iterable[Source]], paths: list[FilePath]
) -> Iterator[Mapping[str, Any]]:
    """The records, one at a time, since there may be millions. The paths are put in `paths`."""
    lists = (
        each if isinstance(each, Iterable) and not isinstance(each, str | Mapping) else [each]
        for each in sources
    )
    for source in chain.from_iterable(lists):
        if isinstance(source, Mapping):
            yield source
        elif isinstance(source, str | os.PathLike):
            paths.append(source)
        else:
            raise TypeError(f"expected a path or a mapping, not {type(source).__name__}")
