"""Writes a file so that it holds either its old content or all of the new."""

import errno
import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Give this path to an OSError that has none, as that of a full disk."""
    try:
        yield
    except OSError as error:
        if error.filename is None and error.errno is not None:
            error.filename = path
        raise


class _NamedFile(io.FileIO):
    """Its errors name it, even while other files are being written."""

    def write(self, data: Any) -> int:
        with naming(str(self.name)):
            return super().write(data)


def _open(path: str, mode: str) -> IO[Any]:
    file = io.BufferedWriter(_NamedFile(path, mode[0]))
    return file if "b" in mode else io.TextIOWrapper(file, "utf-8", newline="")


@contextmanager
def atomic_write(path: str | os.PathLike[str], mode: str = "w") -> Iterator[IO[Any]]:
    """Open a file that takes `path`'s place only if the block ends without an exception.

    A symbolic link is followed and permissions are kept. Line ends are not translated. A device
    or a pipe cannot be replaced, so it is written directly.
    """
    name = os.fspath(path)
    try:
        old_mode = os.stat(name).st_mode
    except FileNotFoundError:
        old_mode = None
    if not os.path.basename(name) or (old_mode is not None and not stat.S_ISREG(old_mode)):
        with _open(name, mode) as file:
            yield file
        return
    if old_mode is not None and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)

    target = os.path.realpath(name)
    temporary = os.path.join(os.path.dirname(target), f".kstem-{os.urandom(6).hex()}.tmp")
    try:
        with _open(temporary, mode.replace("w", "x")) as file:
            if old_mode is not None:
                os.chmod(temporary, stat.S_IMODE(old_mode))
            yield file
            file.flush()
            with naming(name):
                os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(temporary)
        if isinstance(error, OSError) and error.filename == temporary:
            raise OSError(error.errno, error.strerror, name) from None
        raise
