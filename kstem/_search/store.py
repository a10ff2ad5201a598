"""The folder of an index: a Whoosh index, and a file that marks it as ours and gives its format.

Whoosh never changes a file, and a commit ends by renaming a new table of contents into place. That
table holds the analyzer too, so documents and options change together or not at all.
"""

import errno
import json
import os
import shlex
import shutil
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from whoosh import fields, index, writing
from whoosh.filedb.filestore import FileStorage

from kstem import KstemError, Stemmer
from kstem._engine.token import CONVENTIONS
from kstem._io.atomic import atomic_write, naming
from kstem._io.folders import INDEX_MARKER
from kstem._search.layouts import Layouts
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanText, StaleIndexWarning

SEARCHED_FIELDS = ("title", "text")
_OTHER_FIELDS = ("key", "digest", "source", "relative", "line", "id")
_FORMAT = 2  # 1 has plain TEXT fields, and is read as it is
_INDEX_NAME = "MAIN"
_LOCK_NAME = "kstem-index.lock"
_SIGNS_OF_DAMAGE = (None, errno.ENOENT, errno.EINVAL)  # a full disk, say, is none


class _SyncedStorage(FileStorage):
    """Puts a commit's files on the disk before the rename that makes them the index."""

    def rename_file(self, oldname: str, newname: str, safe: bool = False) -> None:
        for entry in os.scandir(self.folder):
            with suppress(OSError), open(entry, "ab") as file:
                os.fsync(file.fileno())
        super().rename_file(oldname, newname, safe=safe)


class Store:
    """An index folder. `stemmer` is the one stored there, or None before the first commit."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self._storage = _SyncedStorage(folder)
        self._index: Any = None
        self.stemmer: Stemmer | None = None
        self.is_stale = False
        self._marker = _read_marker(folder)
        if not any(name.endswith(".toc") for name in os.listdir(folder)):
            return
        with self.reading(), warnings.catch_warnings():
            warnings.simplefilter("ignore", StaleIndexWarning)  # the commands have an easier remedy
            tokenizer = self._open()["text"].analyzer[0]
        self.stemmer, self.is_stale = tokenizer.stemmer, tokenizer._is_stale()

    def layouts(self) -> Layouts:
        return Layouts(self.folder, self._marker.get("layouts", {}))

    def remember(self, layouts: Layouts) -> None:
        if layouts.to_data() != self._marker.get("layouts", {}):
            self._marker["layouts"] = layouts.to_data()
            _write_marker(self.folder, self._marker)

    def _open(self, retries: int = 5) -> Any:
        try:
            self._index = self._storage.open_index(_INDEX_NAME)
            return self._index.schema
        except FileNotFoundError:  # a commit has just replaced the table of contents
            if not retries:
                raise
            return self._open(retries - 1)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Whoosh checks nothing as it reads, so a damaged file may raise any exception."""
        try:
            yield
        except (KstemError, MemoryError):
            raise
        except index.LockError:
            raise KstemError(f"{self.folder}: another program is writing to the index") from None
        except Exception as error:
            if isinstance(error, OSError) and error.errno not in _SIGNS_OF_DAMAGE:
                raise
            raise KstemError(
                f"{self.folder}: the index is damaged, or was made by another version of Whoosh "
                f"({type(error).__name__}: {error}); delete the folder and run `kstem index` again"
            ) from error

    def searcher(self) -> Any:
        return self._index.searcher()

    def documents(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """The number and the stored fields of each document."""
        if self._index is None:
            return
        with self.reading(), self._index.reader() as reader:
            for leaf, offset in reader.leaf_readers():
                for number in leaf.all_doc_ids():
                    yield offset + number, leaf.stored_fields(number)

    @contextmanager
    def writer(self, stemmer: Stemmer, *, replace_all: bool) -> Iterator[Any]:
        """A Whoosh writer, committed if the block ends well. Only `replace_all` may alter terms."""
        schema = _schema(stemmer)
        if self._index is None:
            self._storage.create_index(schema, _INDEX_NAME)
        target = index.FileIndex(self._storage, schema, _INDEX_NAME)
        with self.reading():
            writer = target.writer()
        try:
            yield writer
            # Deleted documents take room, and count in the statistics that rank the others.
            is_cluttered = 4 * writer.deleted_count() > target.doc_count_all()
            policy = writing.OPTIMIZE if is_cluttered else writing.MERGE_SMALL
            with self.reading():  # a merge reads the old files
                writer.commit(mergetype=writing.CLEAR if replace_all else policy)
        except BaseException:
            with suppress(Exception):
                writer.cancel()
            with suppress(Exception):
                kept = target._read_toc()
                index.clean_files(self._storage, _INDEX_NAME, kept.generation, kept.segments)
            raise
        if self._marker["format"] != _FORMAT:
            self._marker["format"] = _FORMAT
            _write_marker(self.folder, self._marker)

    def advice(self) -> str:
        """What to tell the user of an index that is stale or has the old terms."""
        command = f"kstem index --to {shlex.quote(self.folder)}"
        if self.stemmer and self.stemmer.conventions < CONVENTIONS:
            return (
                "this index holds the terms of kstem 0.1, and keeps to them; "
                f"move to the new terms, which match more exactly, with: {command} "
                f"--conventions {CONVENTIONS}"
            )
        return (
            "this index was built with other kstem data, so a search may miss some words; "
            f"rebuild it with: {command}"
        )


def open_for_search(folder: str) -> tuple[Store, Stemmer]:
    store = Store(folder)
    if store.stemmer is None:
        raise KstemError(f"{folder}: the index was never finished; run `kstem index` again")
    return store, store.stemmer


@contextmanager
def open_for_update(folder: str) -> Iterator[Store]:
    """The index in a folder, locked against other writers. An absent or empty folder gets one."""
    existed = os.path.lexists(folder)
    is_new = not os.path.exists(os.path.join(folder, INDEX_MARKER))
    if is_new:
        if existed and any(not name.startswith(".") for name in os.listdir(folder)):
            raise KstemError(
                f"{folder}: the folder holds other files; give --to a new or empty one"
            )
        os.makedirs(folder, exist_ok=True)
        _write_marker(folder, {"format": _FORMAT})
    lock = FileStorage(folder).lock(_LOCK_NAME)
    if not lock.acquire():
        raise KstemError(f"{folder}: another `kstem index` is writing here; wait for it to end")
    try:
        with naming(folder):
            yield Store(folder)
    except BaseException:
        if is_new and not existed:
            shutil.rmtree(folder, ignore_errors=True)
        raise
    finally:
        lock.release()


def _schema(stemmer: Stemmer) -> Any:
    analyzer = KoreanAnalyzer(stemmer=stemmer)
    return fields.Schema(
        **{name: KoreanText(analyzer, stored=True) for name in SEARCHED_FIELDS},
        **{name: fields.STORED() for name in _OTHER_FIELDS},
    )


def _write_marker(folder: str, content: dict[str, Any]) -> None:
    with atomic_write(os.path.join(folder, INDEX_MARKER)) as file:
        print(json.dumps(content), file=file)


def _read_marker(folder: str) -> dict[str, Any]:
    marker = os.path.join(folder, INDEX_MARKER)
    try:
        with open(marker, "rb") as file:
            content = json.load(file)
        format = content["format"]
    except (FileNotFoundError, NotADirectoryError):
        raise KstemError(
            f"{folder}: no index is here; make one with `kstem index DOCS --to DIR`"
        ) from None
    except (ValueError, KeyError, TypeError):
        raise KstemError(
            f"{marker}: the file is damaged; delete the folder and index again"
        ) from None
    if format not in range(1, _FORMAT + 1):
        raise KstemError(
            f"{folder}: the index has format {format} and this kstem reads up to {_FORMAT}; "
            "upgrade kstem, or index into a new folder"
        )
    return content
