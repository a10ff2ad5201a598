"""Knows an indexed file again."""

import os
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from kstem._io.decoding import source_name
from kstem._io.folders import Files
from kstem._io.formats import plain_name

STREAM = source_name("-")  # the source of documents that came from a pipe
NO_FILE = ""  # that of records that a program gave


class Sources(NamedTuple):
    """`files` maps each path as the user would spell it to its source: its absolute path."""

    files: dict[str, str]
    folders: list[str]
    named: list[str]  # the folders, and the sources of the files that were named themselves


def recover_text(text: str) -> str:
    """A file name or an argument, read as UTF-8 or CP949 where the locale could not read it."""
    if any("\udc80" <= character <= "\udcff" for character in text):
        for encoding in ("utf-8", "cp949"):
            with suppress(UnicodeError):
                return os.fsencode(text).decode(encoding)
    return text


def sources_of(files: Files) -> Sources:
    """Each file once, however often it was named."""
    folders = list(map(os.path.realpath, files.folders))
    named = [source_of(path) for path in files.paths if path not in files.in_folders]
    found = Sources({}, folders, folders + named)
    seen = set()
    for path in files.paths:
        source = source_of(path)
        if source == STREAM or source not in seen:
            found.files[path] = source
            seen.add(source)
    return found


def name_of(source: str) -> str:
    """A file's name as a searcher would type it: less its suffix, and in NFC."""
    name = "" if source == STREAM else os.path.splitext(plain_name(source))[0]
    return unicodedata.normalize("NFC", recover_text(name))


def seen_from(index_folder: str, source: str) -> str:
    """The way from an index to a source, which holds when the two are moved together."""
    try:
        return source if source == STREAM else os.path.relpath(source, index_folder)
    except ValueError:  # another drive
        return source


def places_of(index_folder: str, source: str, relative: str) -> list[str]:
    """Where an indexed file may be now: where it was, or at the same place beside the index."""
    if source in (STREAM, NO_FILE):
        return []
    return [source, os.path.normpath(os.path.join(index_folder, relative))]


def is_within(path: str, folder: str) -> bool:
    return path.startswith(os.path.join(folder, ""))


def source_of(path: str) -> str:
    """A file's absolute path, or STREAM for what cannot be read again."""
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        return STREAM
    folder, name = os.path.split(path)
    source = os.path.join(os.path.realpath(folder), name)
    # /dev/stdin, redirected from a file, names another file each time.
    return STREAM if source.startswith(("/dev/std", "/dev/fd/", "/proc/")) else source
