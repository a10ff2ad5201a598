"""Brings an index into line with a batch of documents, in one commit."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from kstem import InputError, Stemmer
from kstem._io.progress import progress_bar
from kstem._search.batch import PendingDocuments, shared_fields
from kstem._search.sources import Sources, is_within, places_of, source_of
from kstem._search.store import Store
from kstem._text.stretches import stretches

MAX_TERMS = 1_000_000  # different ones in a document: Whoosh holds them all, with their places


@dataclass
class UpdatePlan:
    """What a run does. Indexed documents are known by their numbers, and new ones by their keys."""

    to_write: list[str] = field(default_factory=list)
    replaced: set[int] = field(default_factory=set)
    removed: set[int] = field(default_factory=set)
    unchanged: int = 0
    orphans: int = 0  # kept, though their files are gone

    @property
    def total(self) -> int:
        return self.unchanged + len(self.to_write)


def plan(store: Store, batch: PendingDocuments, sources: Sources, *, prune: bool) -> UpdatePlan:
    """A file or folder that was read stands for all that the index had from it."""
    folder = os.path.realpath(store.folder)
    files = set(sources.files.values())
    exists = cache(os.path.exists)

    @cache
    def was_read(place: str) -> bool:
        return place in files or (
            not exists(place) and any(is_within(place, named) for named in sources.folders)
        )

    changes = UpdatePlan()
    up_to_date = set()
    for number, stored in store.documents():
        if entry := batch.entries.get(stored["key"]):
            if entry.digest == stored["digest"]:
                up_to_date.add(stored["key"])
                changes.unchanged += 1
            else:
                changes.replaced.add(number)
            continue
        places = places_of(folder, stored["source"], stored["relative"])
        is_superseded = any(map(was_read, places)) and batch.unreadable.isdisjoint(places)
        is_orphan = bool(places) and not any(map(exists, places))
        if is_superseded or (is_orphan and prune):
            changes.removed.add(number)
        else:
            changes.unchanged += 1
            changes.orphans += is_orphan
    changes.to_write = [key for key in batch.entries if key not in up_to_date]
    return changes


def plan_deletion(store: Store, names: Iterable[str | os.PathLike[str] | int]) -> UpdatePlan:
    """Each name is an id, a file or, if it is a Path or ends with a slash, a folder."""
    ids, files, folders = set(), set(), set()
    for name in names:
        if not isinstance(name, str | os.PathLike | int):
            raise TypeError(f"expected an id or a path, not {type(name).__name__}")
        if not isinstance(name, os.PathLike):
            ids.add(unicodedata.normalize("NFC", str(name)).strip())
        if isinstance(name, int) or "\0" in (path := os.fspath(name)):
            continue
        if isinstance(name, os.PathLike) or path.endswith(("/", os.sep)):
            folders.add(os.path.realpath(path))
        files.add(source_of(path))
    folder = os.path.realpath(store.folder)
    changes = UpdatePlan()
    for number, stored in store.documents():
        places = places_of(folder, stored["source"], stored["relative"])
        is_inside = any(is_within(place, each) for place in places for each in folders)
        if stored.get("id") in ids or is_inside or not files.isdisjoint(places):
            changes.removed.add(number)
        else:
            changes.unchanged += 1
    return changes


def needs_rebuild(store: Store, stemmer: Stemmer) -> bool:
    """Whether the indexed terms may differ from those that `stemmer` gives."""
    if store.stemmer is None:
        return False
    return store.is_stale or store.stemmer.fingerprint != stemmer.fingerprint


def apply(
    store: Store,
    batch: PendingDocuments,
    changes: UpdatePlan,
    stemmer: Stemmer,
    *,
    show_progress: bool,
) -> None:
    """Commit the changes. Under a new stemmer, kept documents are analysed again from the index."""
    rebuild = needs_rebuild(store, stemmer)
    dropped = changes.replaced | changes.removed
    is_same_stemmer = store.stemmer and store.stemmer.__getstate__() == stemmer.__getstate__()
    if is_same_stemmer and not (rebuild or dropped or changes.to_write):
        return

    def documents() -> Iterator[dict[str, Any]]:
        if rebuild:
            kept = (stored for number, stored in store.documents() if number not in dropped)
            yield from (stored | shared_fields(stored) for stored in kept)
        yield from map(batch.fields, changes.to_write)

    count = changes.total if rebuild else len(changes.to_write)
    # The bar is the outer one, so that it stays up through the commit.
    with (
        progress_bar(count, description="indexing", unit="doc", enabled=show_progress) as advance,
        store.writer(stemmer, replace_all=rebuild) as writer,
    ):
        if not rebuild:
            for number in dropped:
                writer.delete_document(number)
        for document in documents():
            _check_vocabulary(document, stemmer)
            try:
                writer.add_document(**document)
            except MemoryError:
                cause = "out of memory while indexing this document; break it up"
                raise InputError(document["source"], document.get("line"), cause) from None
            advance(1)


def _check_vocabulary(document: dict[str, Any], stemmer: Stemmer) -> None:
    if len(document["text"]) <= MAX_TERMS:
        return
    terms: set[str] = set()
    for stretch in stretches(document["text"]):
        terms.update(stemmer.index_terms(stretch))
        if len(terms) > MAX_TERMS:
            cause = f"the document has over {MAX_TERMS:,} different terms; break it up"
            raise InputError(document["source"], document.get("line"), cause)
