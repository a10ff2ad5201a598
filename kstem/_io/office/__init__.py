"""The text of .hwp, .hwpx, .docx, .pptx and .pdf files, with their tables, text boxes and notes."""

import os
from importlib import import_module

from kstem._io.decoding import FilePath, Progress, source_name
from kstem._io.formats import UnreadableFile, check_binary_file, installation
from kstem._io.office.parts import Part, Refusal

_OLE = b"\xd0\xcf\x11\xe0"


def read_document(path: FilePath, format: str, progress: Progress | None = None) -> list[Part]:
    """Each page or slide that has text; or the whole, in a format that fixes no pages."""
    source = source_name(path)
    check_binary_file(path, format)
    with open(path, "rb") as file:
        start = file.read(32)
        if format in ("hwp", "hwpx"):  # either is often saved under the other's suffix
            format = "hwp" if start.startswith(_OLE) else "hwpx"
        file.seek(0)
        try:
            _check_start(start, format)
            module = format if format in ("hwp", "pdf") else "archives"
            read = getattr(import_module(f"{__name__}.{module}"), f"read_{format}")
            parts = [part for part in read(file) if part.title or part.text]
            if not parts:
                raise Refusal("the file has no text; if it holds only images, run OCR on it first")
        except Refusal as refusal:
            raise UnreadableFile(source, None, str(refusal)) from None
        except ImportError as error:
            cause = f"reading this file needs {error.name}: {installation(format)}"
            raise UnreadableFile(source, None, cause) from None
        except MemoryError:
            raise
        except Exception as error:  # a damaged file may raise anything in a library
            cause = f"the file is damaged, is locked by DRM, or is not .{format}"
            raise UnreadableFile(source, None, f"{cause} ({str(error)[:200]})") from None
    if progress:
        progress(os.path.getsize(path))
    return parts


def _check_start(start: bytes, format: str) -> None:
    if not start:
        raise Refusal("the file is empty")
    if start.startswith(_OLE) and format in ("docx", "pptx"):
        raise Refusal(
            f"the file is locked with a password, or is an old .{format[:3]}; "
            f"save a copy as .{format} with no password"
        )
    is_early_hwp = start.startswith(b"HWP Document File V") or b"<?xml" in start[:8]
    if is_early_hwp and format == "hwpx":
        raise Refusal("the file is HWP 3 or HWPML; save it again as .hwp or .hwpx")
