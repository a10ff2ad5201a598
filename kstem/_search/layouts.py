"""Which fields of a file are indexed. An index remembers them for each file and folder."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import PurePath
from typing import Any, NamedTuple

from kstem._errors import InputError, KstemError
from kstem._io.folders import INDEX_MARKER
from kstem._io.reading import read_records
from kstem._search.sources import STREAM, is_within, places_of, seen_from

_FIRST_RUN = "*"  # stands for a file that was never named, and lies in no folder that was


class Layout(NamedTuple):
    """How to read the files. What is empty is found from each file itself."""

    fields: Sequence[str] = ()
    title_field: str | None = None
    id_field: str | None = None
    format: str | None = None
    encoding: str | None = None

    def over(self, stored: Layout) -> Layout:
        """This layout, with each field option that it leaves empty taken from `stored`."""
        return self._replace(
            fields=self.fields or stored.fields,
            title_field=self.title_field or stored.title_field,
            id_field=self.id_field or stored.id_field,
        )

    def named_fields(self) -> list[str]:
        return list(dict.fromkeys(filter(None, [*self.fields, self.title_field, self.id_field])))


class Layouts:
    """The field options by the path that they were given for."""

    def __init__(self, index_folder: str, data: dict[str, Any]) -> None:
        self._index_folder = os.path.realpath(index_folder)
        self._by_path: dict[str, Layout] = {}
        try:
            for path, entry in data.items():
                layout = Layout(list(entry["fields"]), entry["title_field"], entry["id_field"])
                places = places_of(self._index_folder, path, entry["relative"])
                if path not in (_FIRST_RUN, STREAM):
                    path = next(filter(os.path.exists, places), path)
                self._by_path[path] = layout
        except (AttributeError, KeyError, TypeError):
            marker = os.path.join(index_folder, INDEX_MARKER)
            raise KstemError(
                f"{marker}: the file is damaged; index again with --reset-options"
            ) from None

    def of(self, source: str) -> Layout:
        """That of the file, or of the nearest folder above it, or of the first run if that fits."""
        for path in (source, *map(str, PurePath(source).parents)):
            if path in self._by_path:
                return self._by_path[path]
        first = self._by_path.get(_FIRST_RUN, Layout())
        return first if first.named_fields() and _fits(first, source) else Layout()

    def give(self, layout: Layout, paths: Iterable[str], *, is_first_run: bool) -> None:
        """Lay a run's options over those stored for the files and folders that it names."""
        if not layout.named_fields():
            return
        for path in paths:
            self._by_path[path] = self.of(path)
            inner = [p for p in self._by_path if is_within(p, path)] if os.path.isdir(path) else []
            for each in (path, *inner):
                self._by_path[each] = layout.over(self._by_path[each])
        if is_first_run:
            self._by_path[_FIRST_RUN] = layout

    def to_data(self) -> dict[str, Any]:
        return {
            path: {
                "relative": path if path == _FIRST_RUN else seen_from(self._index_folder, path),
                "fields": list(layout.fields),
                "title_field": layout.title_field,
                "id_field": layout.id_field,
            }
            for path, layout in self._by_path.items()
        }


def _fits(layout: Layout, source: str) -> bool:
    """Whether a file's first record has the fields. A pipe cannot be tried, so it must."""
    if not os.path.isfile(source):
        return source == STREAM
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            closing(read_records(source, fields=layout.named_fields())) as records,
        ):
            next(records, None)
    except (InputError, OSError):
        return False
    return True
