"""The documents of one run, read and checked before the index is touched."""

import hashlib
import json
import os
import pickle
import warnings
from collections.abc import Iterable, Mapping
from typing import IO, Any, NamedTuple

from kstem._errors import InputError
from kstem._io.decoding import Progress, source_name
from kstem._io.records import Record
from kstem._io.tables import ErrorHandler
from kstem._search.documents import Document, from_record, read_documents
from kstem._search.layouts import Layout
from kstem._search.sources import NO_FILE, STREAM, name_of, seen_from

_RECORDS = "<records>"


class Spooled(NamedTuple):
    digest: str
    offset: int


class PendingDocuments:
    """Documents by the key that a later version of each will share. Their text waits in a file."""

    def __init__(self, spool: IO[bytes], index_folder: str) -> None:
        self.entries: dict[str, Spooled] = {}
        self.unreadable: set[str] = set()  # sources whose indexed documents must stay
        self._spool = spool
        self._index_folder = os.path.realpath(index_folder)

    def read(
        self, path: str, source: str, layout: Layout, on_error: ErrorHandler, progress: Progress
    ) -> None:
        """Take in a file's documents. Faults go to `on_error`, which may raise them."""
        relative = seen_from(self._index_folder, source)
        entries: dict[str, Spooled] = {}
        has_warned = False
        try:
            for document in read_documents(path, layout, on_error, progress):
                if layout.id_field and document.id:
                    key = _digest(["id", document.id])
                    if key in entries and not has_warned:
                        has_warned = True
                        cause = f"the id {document.id!r} is repeated; each id's last record is kept"
                        warnings.warn(f"{source_name(path)}:{document.line}: {cause}", stacklevel=1)
                elif source == STREAM:
                    key = _digest([document.id, document.title, document.text])
                else:
                    part = document.page or document.slide or document.sheet
                    key = _digest([source, document.line, *filter(None, [part])])
                entries[key] = self._spooled(document, key, source, relative)
        except InputError as error:
            on_error(error)
            self.unreadable.add(source)
        except OSError as error:
            if error.filename != path:
                raise
            on_error(InputError(path, None, error.strerror or str(error)))
            self.unreadable.add(source)
        else:
            self.entries.update(entries)

    def take(
        self, records: Iterable[Mapping[str, Any]], layout: Layout, on_error: ErrorHandler
    ) -> None:
        """Take in a program's records, each of which must have an id."""
        layout = layout._replace(id_field=layout.id_field or "id")
        for number, data in enumerate(records, 1):
            try:
                record = Record(_RECORDS, number, {str(key): data[key] for key in data})
                for name in layout.named_fields():
                    if name.partition(".")[0] not in data and name not in data:
                        raise InputError(_RECORDS, number, f"the record has no field {name!r}")
                document = from_record(record, layout)._replace(line=None)
            except InputError as error:
                on_error(error)
            else:
                key = _digest(["id", document.id])
                self.entries[key] = self._spooled(document, key, NO_FILE, NO_FILE)

    def _spooled(self, document: Document, key: str, source: str, relative: str) -> Spooled:
        fields = {**document._asdict(), "source": source, "relative": relative, "key": key}
        fields |= shared_fields(fields)
        fields["digest"] = _digest(fields)
        spooled = Spooled(fields["digest"], self._spool.tell())
        pickle.dump(fields, self._spool)
        return spooled

    def fields(self, key: str) -> dict[str, Any]:
        """A document's fields for the index. Nothing may be read in after this."""
        self._spool.seek(self.entries[key].offset)
        return pickle.load(self._spool)


def shared_fields(fields: Mapping[str, Any]) -> dict[str, str]:
    """The name that a document has in common with the others of its file or sheet."""
    file_name, sheet = name_of(fields["source"]), fields.get("sheet")
    if file_name == fields["title"] and not sheet:
        file_name = ""
    name = " · ".join(dict.fromkeys(filter(None, [file_name, sheet])))
    return {"name": name, "group": _digest([fields["source"], sheet])}


def _digest(value: object) -> str:
    return hashlib.blake2b(json.dumps(value).encode(), digest_size=12).hexdigest()
