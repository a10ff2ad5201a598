"""The rows of a Parquet file, through pyarrow."""

import base64
import math
import os
from collections.abc import Generator, Sequence
from typing import Any

from kstem._errors import InputError
from kstem._io.decoding import FilePath, Progress, source_name
from kstem._io.formats import check_binary_file
from kstem._io.tables import name_key

_BATCH_BYTES = 1 << 20
_MOST_BATCH_ROWS = 256


def parquet_rows(
    path: FilePath, fields: Sequence[str] = (), progress: Progress | None = None
) -> Generator[dict[str, Any], None, None]:
    """Rows that JSON can hold. Given `fields`, other columns may be left unread."""
    check_binary_file(path, "parquet")
    # Arrow's own allocator reserves a gigabyte of addresses, which a memory limit counts.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    import pyarrow
    import pyarrow.parquet

    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size
        try:
            table = pyarrow.parquet.ParquetFile(file, buffer_size=_BATCH_BYTES, pre_buffer=False)
            columns = _columns(table.schema_arrow.names, fields)
            for number in range(table.num_row_groups):
                group = table.metadata.row_group(number)
                rows = _BATCH_BYTES * group.num_rows // max(group.total_byte_size, 1)
                rows = max(1, min(rows, _MOST_BATCH_ROWS))
                for batch in table.iter_batches(rows, [number], columns, use_threads=False):
                    yield from map(_plain, _in_microseconds(batch).to_pylist())
                    if progress:
                        progress(size * len(batch) // table.metadata.num_rows)
        except MemoryError:
            raise
        except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
            cause = f"the file is damaged, or is not Parquet ({str(error).strip()[:200]})"
            raise InputError(source_name(path), None, cause) from None


def _columns(names: list[str], fields: Sequence[str]) -> list[str] | None:
    """All of them if a field is missing, so that the error can list what there is."""
    found = [
        [name for name in names if name_key(name) in map(name_key, (field, field.split(".")[0]))]
        for field in fields
    ]
    return list(dict.fromkeys(sum(found, []))) if found and all(found) else None


def _in_microseconds(batch: Any) -> Any:
    """pandas writes times in nanoseconds, which a datetime cannot hold."""
    import pyarrow

    for at, column in enumerate(batch.schema):
        if pyarrow.types.is_timestamp(column.type) and column.type.unit == "ns":
            times = batch.column(at).cast(pyarrow.timestamp("us", column.type.tz), safe=False)
            batch = batch.set_column(at, column.name, times)
    return batch


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, bytes):
        try:  # some writers do not mark their strings
            return value.decode()
        except UnicodeDecodeError:
            return base64.b64encode(value).decode()
    return value.isoformat() if hasattr(value, "isoformat") else str(value)
