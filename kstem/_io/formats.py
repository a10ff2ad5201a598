"""The formats of a corpus, and how a file shows which it has."""

import os
from importlib.util import find_spec

from kstem._errors import InputError
from kstem._io.decoding import FilePath, source_name

DOCUMENT_FORMATS = ("hwp", "hwpx", "docx", "pptx", "pdf")
FORMATS = ("text", "jsonl", "json", "csv", "tsv", "html", "parquet", "xlsx", *DOCUMENT_FORMATS)
MARKDOWN_SUFFIXES = (".md", ".markdown")
PROSE_SUFFIXES = (".txt", ".text", *MARKDOWN_SUFFIXES)
_SUFFIXES = {
    ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".csv": "csv", ".tsv": "tsv",
    ".tab": "tsv", ".html": "html", ".htm": "html", ".xhtml": "html", ".parquet": "parquet",
    ".xlsx": "xlsx", ".xlsm": "xlsx", **{f".{format}": format for format in DOCUMENT_FORMATS},
}  # fmt: skip
SUFFIXES = (*PROSE_SUFFIXES, *_SUFFIXES)
# The module that a format needs, and the extra that installs it.
_LIBRARIES = {
    "parquet": ("pyarrow", "tables"),
    "xlsx": ("openpyxl", "tables"),
    "hwp": ("olefile", "documents"),
    "pdf": ("pypdfium2", "documents"),
}


class UnreadableFile(InputError):
    """An office file that is locked, damaged or has no text. It does not stop a folder's run."""


def plain_name(path: FilePath) -> str:
    """A file's name without its folder and without .gz."""
    name = os.path.basename(path)
    return name[:-3] if name.lower().endswith(".gz") else name


def format_of(path: FilePath) -> str | None:
    """The format that a file's name gives, if any. A .txt file may hold anything."""
    return _SUFFIXES.get(os.path.splitext(plain_name(path).lower())[1])


def is_prose(path: FilePath) -> bool:
    return plain_name(path).lower().endswith(PROSE_SUFFIXES)


def detected_format(path: FilePath) -> str | None:
    """By the name or else, as Spark and Hive leave Parquet files with no suffix, by content."""
    format = format_of(path)
    if format or not os.path.isfile(path) or os.fspath(path).startswith("/dev/"):
        return format
    with open(path, "rb") as file:
        return "parquet" if file.read(5) == b"PAR1\x15" else None


def can_read(format: str | None) -> bool:
    """Whether the library that a format needs, if any, is installed."""
    return format not in _LIBRARIES or find_spec(_LIBRARIES[format][0]) is not None


def installation(format: str | None) -> str:
    """The command that installs a format's library."""
    return f"pip install 'kstem[{_LIBRARIES[format or ''][1]}]'"


def check_binary_file(path: FilePath, format: str) -> None:
    """Refuse a Parquet, Excel or office file that cannot be opened here."""
    if os.fspath(path) == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        cause = f"{format} cannot be read from a pipe or a folder; name the file"
    elif not can_read(format):
        cause = f"reading {format} needs {_LIBRARIES[format][0]}: {installation(format)}"
    else:
        return
    raise InputError(source_name(path), None, cause)
