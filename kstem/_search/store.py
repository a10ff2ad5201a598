"""The folder of an index: a Whoosh index, and a file that marks it as ours and gives its format.

Whoosh never changes a file, and a commit ends by renaming a new table of contents into place. That
table holds the analyzer too, which names its copy of the compiled file, so documents, options and
data change together or not at all.
"""

import errno
import json
import os
import shutil
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Self

from whoosh import fields, index, writing
from whoosh.filedb.filestore import FileStorage

from kstem import KstemError, Stemmer
from kstem._engine.token import CONVENTIONS
from kstem._io.atomic import atomic_write, naming
from kstem._io.folders import INDEX_MARKER
from kstem._search.layouts import Layouts
from kstem.plugins._whoosh_files import Shelf, identity_of, stale_advice, upgrade_command
from kstem.plugins._whoosh_upgrade import newest
from kstem.plugins.whoosh import KoreanAnalyzer, KoreanText, StaleIndexWarning

# What one occurrence counts for. `name` is the file's and the sheet's; `heading` a table's header.
FIELD_WEIGHTS = {"title": 3, "name": 3, "heading": 1, "text": 1}
SHARED_FIELDS = ("name", "heading")  # by the documents of one `group`
_OTHER_FIELDS = (
    "key", "digest", "source", "relative", "line", "id", "page", "slide", "sheet", "heading_line",
)  # fmt: skip
# 1 has plain TEXT fields, and 2 only a title and a text. Both are read as they are.
_FORMAT = 3
_OPENING_TRIES = 20
_INDEX_NAME = "MAIN"
_LOCK_NAME = "kstem-index.lock"
_SIGNS_OF_DAMAGE = (None, errno.ENOENT, errno.EINVAL)  # a full disk, say, is none


class _SyncedStorage(FileStorage):
    """Puts a commit's files on the disk before the rename that makes them the index."""

    gives_own_advice = True  # so the analyzer does not warn of stale terms

    def rename_file(self, oldname: str, newname: str, safe: bool = False) -> None:
        for entry in os.scandir(self.folder):
            with suppress(OSError), open(entry, "ab") as file:
                os.fsync(file.fileno())
        super().rename_file(oldname, newname, safe=safe)


class Store:
    """An index folder as one commit left it. Before the first, `reader` and `stemmer` are None."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self._storage = _SyncedStorage(folder)
        self.reader: Any = None
        self.stemmer: Stemmer | None = None
        self.is_stale = False
        self._marker = _read_marker(folder)
        with self.reading():
            self._open()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def _close(self) -> None:
        if self.reader:
            self.reader.close()
        self.reader = None

    def finished(self) -> Stemmer:
        if self.stemmer is None:
            raise KstemError(
                f"{self.folder}: the index was never finished; run `kstem index` again"
            )
        return self.stemmer

    def layouts(self) -> Layouts:
        return Layouts(self.folder, self._marker.get("layouts", {}))

    def remember(self, layouts: Layouts) -> None:
        if layouts.to_data() != self._marker.get("layouts", {}):
            self._marker["layouts"] = layouts.to_data()
            _write_marker(self.folder, self._marker)

    def _open(self) -> None:
        """A commit deletes the files of the one before, perhaps while they are being opened."""
        for tries_left in reversed(range(_OPENING_TRIES)):
            # Generation 0 is the empty index that a first run makes before it adds anything.
            if (generation := self._generation()) < 1:
                return
            try:
                contents = index.TOC.read(self._storage, _INDEX_NAME, generation)
                tokenizer = contents.schema["text"].analyzer[0]
                if tokenizer._is_stale() and self._generation() != generation:
                    continue  # an upgrade may have taken the compiled file away
                self.reader = index.FileIndex._reader(
                    self._storage, contents.schema, contents.segments, generation
                )
            except Exception:
                if not tries_left or self._generation() == generation:
                    raise
                time.sleep(0.01)
            else:
                self.stemmer, self.is_stale = tokenizer.stemmer, tokenizer._is_stale()
                return

    def _generation(self) -> int:
        """A listing that a commit runs through may show neither table of contents."""
        return max(index.TOC._latest_generation(self._storage, _INDEX_NAME) for _ in range(2))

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

    def documents(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """The number and the stored fields of each document."""
        if self.reader is None:
            return
        with self.reading():
            for leaf, offset in self.reader.leaf_readers():
                for number in leaf.all_doc_ids():
                    yield offset + number, leaf.stored_fields(number)

    @contextmanager
    def writer(self, stemmer: Stemmer, *, replace_all: bool) -> Iterator[Any]:
        """A Whoosh writer, committed if the block ends well. Only `replace_all` may alter terms."""
        schema, shelf = _schema(stemmer), Shelf(self._storage, _INDEX_NAME)
        if self.stemmer is None:
            self._storage.create_index(schema, _INDEX_NAME)
        target = index.FileIndex(self._storage, schema, _INDEX_NAME)
        with self.reading():
            writer = target.writer()
        try:
            yield writer
            self._close()  # Windows deletes no file that is open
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
        shelf.clear_all_but([identity_of(stemmer)])
        if self._marker["format"] != _FORMAT:
            self._marker["format"] = _FORMAT
            _write_marker(self.folder, self._marker)

    def warn(self) -> None:
        warnings.warn(stale_advice(self.finished(), self.folder), StaleIndexWarning, stacklevel=3)

    def newer_terms(self, stemmer: Stemmer) -> list[str]:
        """A note, if an upgrade would give other terms than `stemmer` does."""
        if stemmer.conventions < CONVENTIONS:
            return [stale_advice(stemmer, self.folder)]
        with suppress(KstemError):
            if newest(stemmer).fingerprint != stemmer.fingerprint:
                return [
                    "this index keeps the terms that it was made with; "
                    f"move it to the new terms with: {upgrade_command(self.folder)}"
                ]
        return []


@contextmanager
def open_for_search(folder: str) -> Iterator[tuple[Store, Stemmer]]:
    with Store(folder) as store:
        yield store, store.finished()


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
        with naming(folder), Store(folder) as store:
            yield store
    except BaseException:
        if is_new and not existed:
            shutil.rmtree(folder, ignore_errors=True)
        raise
    finally:
        lock.release()


def _schema(stemmer: Stemmer) -> Any:
    analyzer = KoreanAnalyzer(stemmer=stemmer)
    return fields.Schema(
        **{name: KoreanText(analyzer, stored=True) for name in FIELD_WEIGHTS},
        group=fields.ID(stored=True),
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
