"""Finds the files of a corpus."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import NamedTuple

from kstem._errors import InputError
from kstem._io.decoding import FilePath
from kstem._io.formats import SUFFIXES, can_read, format_of, installation, plain_name
from kstem._io.reading import read_records

INDEX_MARKER = "kstem-index.json"
_KINDS_SHOWN = 8


class Files(NamedTuple):
    """`paths` are to be read, in order. `in_folders` are those of them that were not named."""

    paths: list[str]
    in_folders: set[str]
    folders: list[str]
    passed_over: list[str]

    def kinds_passed_over(self) -> str:
        """As "2 .png, 1 .zip", or "" if every file is read."""
        kinds = Counter(os.path.splitext(path)[1].lower() for path in self.passed_over)
        shown = [
            f"{count:,} {kind or 'with no suffix'}"
            + ("" if can_read(format := format_of(f"a{kind}")) else f" ({installation(format)})")
            for kind, count in kinds.most_common(_KINDS_SHOWN)
        ]
        return ", ".join(shown + ["..."] * (len(kinds) > _KINDS_SHOWN))

    def check_folders(self, suffixes: tuple[str, ...] = SUFFIXES) -> None:
        """Refuse a folder that gave no file."""
        for folder in self.folders:
            if not any(path.startswith(os.path.join(folder, "")) for path in self.in_folders):
                raise InputError(folder, None, f"the folder has no {', '.join(suffixes)} to read")


def find_files(paths: Iterable[FilePath], suffixes: tuple[str, ...] = SUFFIXES) -> Files:
    """Each named file, and each of a known kind under a named folder. A missing one is an error."""
    found = Files([], set(), [], [])
    for path in [match for given in paths for match in _expanded(os.fspath(given))]:
        if path != "-" and os.path.isdir(path):
            found.folders.append(path)
            for file in _walk(path):
                if plain_name(file).lower().endswith(suffixes) and _is_readable(file):
                    found.paths.append(file)
                    found.in_folders.add(file)
                else:
                    found.passed_over.append(file)
        else:
            if path != "-":
                os.stat(path)
            found.paths.append(path)
    return found


def _expanded(path: str) -> list[str]:
    """On Windows the shell leaves * and ? to the program, and no file's name can hold them."""
    if sys.platform == "win32" and ("*" in path or "?" in path):
        from glob import glob

        return sorted(glob(path.replace("[", "[[]"))) or [path]
    return [path]


def _is_readable(path: str) -> bool:
    format = format_of(path)
    if not (os.path.isfile(path) and can_read(format)):
        return False
    if format != "json":
        return True
    try:  # a folder's .json files are often settings, with comments or lists of numbers
        with closing(read_records(path)) as records:
            next(records, None)
    except InputError:
        return False
    except OSError:
        pass  # reported when the file is read
    return True


def _walk(folder: str) -> Iterator[str]:
    """The files under a folder, but for hidden ones, Office's lock files and kstem's indexes."""
    for parent, folders, names in os.walk(folder, onerror=_raise):
        if INDEX_MARKER in names:
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if not name.startswith((".", "~$")):
                yield os.path.join(parent, name)


def _raise(error: OSError) -> None:
    raise error
