"""The text of a corpus, for the commands that want no more of a record than that."""

import warnings
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kstem._errors import InputError
from kstem._io.decoding import Chunk, Progress
from kstem._io.folders import Files
from kstem._io.formats import DOCUMENT_FORMATS, UnreadableFile, detected_format, is_prose
from kstem._io.reading import open_file, raise_error
from kstem._io.records import TEXT_FIELD, Reader, Record, field_text
from kstem._io.tables import ErrorHandler
from kstem._text.stretches import stretches

PAGE_FIELDS = ("title", TEXT_FIELD)


class Batch(NamedTuple):
    """Whole records as text, and how to read them in any process."""

    reader: Reader
    text_fields: Sequence[str]
    chunk: Chunk

    def texts(self, on_error: ErrorHandler) -> Iterator[tuple[Record, str]]:
        """Each record, with the text of its fields, each on a line of its own."""
        for record in self.reader.records(self.chunk, on_error):
            try:
                text = "\n".join([field_text(record, field) for field in self.text_fields])
            except InputError as error:
                on_error(error)
            else:
                yield record, text


class Corpus(NamedTuple):
    """Files, the fields that hold their text, and any format or encoding that the user names."""

    files: Files
    fields: Sequence[str] = ()
    format: str | None = None
    encoding: str | None = None

    def batches(
        self, kept_fields: Sequence[str] = (), progress: Progress | None = None
    ) -> Iterator[Batch]:
        for path in self.files.paths:
            format, fields = self._format_and_fields(path)
            try:
                with open_file(
                    path,
                    [*fields, *kept_fields],
                    format=format,
                    encoding=self.encoding,
                    progress=progress,
                    needs_all_fields=False,
                ) as (reader, chunks):
                    for chunk in chunks:
                        yield Batch(reader, fields, chunk)
            except UnreadableFile as error:
                if path not in self.files.in_folders:
                    raise
                warnings.warn(f"skipped {error}", stacklevel=1)

    def texts(
        self, on_error: ErrorHandler = raise_error, progress: Progress | None = None
    ) -> Iterator[str]:
        """The text of each record. A very long one comes in stretches."""
        for batch in self.batches((), progress):
            for _, text in batch.texts(on_error):
                yield from stretches(text)

    def _format_and_fields(self, path: str) -> tuple[str | None, Sequence[str]]:
        """A folder's prose and documents are read whole, whatever its tables are asked for."""
        format = self.format or detected_format(path)
        is_named = path not in self.files.in_folders
        if format == "html" or format in DOCUMENT_FORMATS:
            is_page_field = set(self.fields) <= set(PAGE_FIELDS)
            return format, self.fields if self.fields and is_page_field else PAGE_FIELDS
        if format is None and (not self.fields or (is_prose(path) and not is_named)):
            return "text", [TEXT_FIELD]
        return format, self.fields or [TEXT_FIELD]
