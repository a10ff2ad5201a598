"""Reading and writing the compiled file. This is on the start-up path, so it imports little.

docs/format.md gives the layout. The sections named like resource files hold those files, deflated,
so that any later release can compile them again.
"""

import mmap
import os
import struct
import sys
import zlib

from kstem._dictionary.resources.switches import SWITCHES
from kstem._errors import KstemError

MAGIC = b"\x89KSTEM\r\n"
FORMAT = 3
OLDEST_RUNNABLE = 2  # an older file is compiled again from the resource files that it holds
SEARCH_ONLY = "search only"  # an empty section, in a file without resource files or tagger
_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
BUILT_IN = os.path.join(_PACKAGE, "_data", "korean.kstem")

_HEADER = struct.Struct("<8sIIQQ")  # magic, format, checksum, size, number of sections
_CHECKED_FROM = 16
_SECTION = struct.Struct("<48sQQ")
SWITCH = struct.Struct("<28si")  # name, number
_ALIGNMENT = 64
_LARGEST_SOURCE = 1 << 29


def pack(sections: dict[str, bytes], version: int = FORMAT) -> bytes:
    directory, body = bytearray(), bytearray()
    start = _HEADER.size + _SECTION.size * len(sections)
    for name, content in sections.items():
        body += bytes(-(start + len(body)) % _ALIGNMENT)
        directory += _SECTION.pack(name.encode(), start + len(body), len(content))
        body += content
    size = start + len(body)
    checked = _HEADER.pack(MAGIC, FORMAT, 0, size, len(sections))[_CHECKED_FROM:] + directory + body
    return _HEADER.pack(MAGIC, version, zlib.crc32(checked), 0, 0)[:_CHECKED_FROM] + checked


class CompiledFile:
    def __init__(self, path: str, content: bytes | None = None) -> None:
        self.path = path
        view = self._mapped() if content is None else memoryview(content)
        magic, version, checksum, size, count = _HEADER.unpack_from(view)
        if magic != MAGIC:
            raise self.error("not a compiled kstem file")
        if version > FORMAT:
            raise KstemError(f"{path}: format {version} is newer than {FORMAT}; upgrade kstem")
        if size != len(view):
            raise self.error(f"truncated or damaged: expected {size} bytes, found {len(view)}")
        end = _HEADER.size + count * _SECTION.size
        if not version or end > size or zlib.crc32(view[_CHECKED_FROM:]) != checksum:
            raise self.error("damaged: its checksum does not match")
        self.format: int = version
        self.checksum: int = checksum
        self.sections: dict[str, memoryview] = {}
        for name, offset, length in _SECTION.iter_unpack(view[_HEADER.size : end]):
            if offset % _ALIGNMENT or offset + length > size:
                raise self.error("damaged: a section lies outside the file")
            self.sections[name.rstrip(b"\0").decode("latin-1")] = view[offset : offset + length]
        self.switches = self._switches()

    def _switches(self) -> dict[str, int]:
        section = self.sections.get("switches", b"")
        if len(section) % SWITCH.size:
            raise self.error("damaged: its switches cannot be read")
        found = {name.rstrip(b"\0").decode("latin-1"): n for name, n in SWITCH.iter_unpack(section)}
        if unknown := next((name for name in found if name not in SWITCHES), None):
            raise KstemError(f"{self.path}: it needs {unknown!r} of a newer engine; upgrade kstem")
        return found

    def _mapped(self) -> memoryview:
        try:
            with open(self.path, "rb") as file:
                if os.fstat(file.fileno()).st_size < _HEADER.size:
                    raise self.error("too short to be a compiled kstem file")
                if sys.platform == "win32":  # which lets nobody replace a file that is mapped
                    return memoryview(file.read())
                return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        except OSError as error:
            raise self.error(f"cannot be read ({error.strerror})") from None

    def error(self, cause: str) -> KstemError:
        if self.path != BUILT_IN:
            remedy = "make it with `kstem compile`"
        elif os.path.isdir(os.path.join(os.path.dirname(_PACKAGE), "lexicons")):
            remedy = (
                "this is kstem's source folder, so build it with `pip install -e .`,"
                " or run Python from another folder to use an installed kstem"
            )
        else:
            remedy = "install kstem again"
        return KstemError(f"{self.path}: {cause}; {remedy}")

    def section(self, name: str) -> memoryview:
        if name not in self.sections:
            if SEARCH_ONLY in self.sections:
                raise KstemError(
                    f"{self.path}: made with --search-only, so it lacks {name}; use the whole file"
                )
            raise self.error(f"damaged: the section {name} is missing")
        return self.sections[name]

    def text(self, name: str) -> str:
        inflater = zlib.decompressobj()
        try:
            text = inflater.decompress(self.section(name), _LARGEST_SOURCE).decode()
        except (zlib.error, UnicodeDecodeError):
            text = None
        if text is None or not inflater.eof:
            raise self.error(f"damaged: the section {name} cannot be read")
        return text
