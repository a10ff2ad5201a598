"""DOCX, PPTX and HWPX: ZIP archives of XML, whose paragraphs and tables have the same names.

The XML is read as a stream, and all its text is taken. The libraries for these formats build a
tree, and their text leaves out text boxes or footnotes.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import IO
from urllib.parse import unquote
from xml.parsers import expat

from kstem._io.office.parts import LOCKED, Part, Refusal, check_size, tidy_lines

_TEXT = ("t", "text", "mainText")
_SPACES = ("tab", "ptab", "fwSpace", "nbSpace")
_BREAKS = ("br", "cr", "lineBreak")
# A second copy of a drawing, text that was deleted or moved, and a reading above a word.
_UNSEEN = ("Fallback", "del", "moveFrom", "rt")
_DEEPEST = 1000
# What a document or a slide refers to that has text of its own.
_ATTACHED = (
    "footnotes", "endnotes", "comments", "header", "footer", "diagramData", "chart", "notesSlide",
)  # fmt: skip

Attributes = dict[str, str]


class _Text:
    """Gathers paragraphs. One in a note or a text box follows the one in which it is anchored."""

    def __init__(self) -> None:
        self.title: list[str] = []
        self._open: list[tuple[list[str], list[str]]] = [([], [])]  # own text, and inner lines
        self._path: list[str] = []
        self._unseen_from = 0
        self._in_text = 0
        self._is_in_title = False

    def lines(self) -> str:
        return tidy_lines("\n".join(["".join(self._open[0][0]), *self._open[0][1]]))

    def start(self, name: str, attributes: Attributes) -> None:
        name = name.rpartition(":")[2]
        self._path.append(name)
        if len(self._path) > _DEEPEST:
            raise ValueError("its elements are nested too deeply")
        if self._unseen_from:
            return
        if name in _TEXT:
            self._in_text += 1
        elif name in ("p", "tr"):
            self._open.append(([], []))
        elif name in _SPACES or name in _BREAKS:
            self._open[-1][0].append(" " if name in _SPACES else "\n")
        elif name in ("noBreakHyphen", "hyphen"):
            self._open[-1][0].append("-")
        elif name == "ph":
            self._is_in_title = attributes.get("type") in ("title", "ctrTitle")
        elif name in _UNSEEN or (name == "fld" and attributes.get("type") == "slidenum"):
            self._unseen_from = len(self._path)

    def end(self, _: str) -> None:
        name = self._path.pop()
        if self._unseen_from:
            self._unseen_from *= len(self._path) >= self._unseen_from
        elif name in _TEXT:
            self._in_text -= 1
        elif name == "sp":
            self._is_in_title = False
        elif name in ("p", "tr"):
            own, inner = self._open.pop()
            lines = ["".join(own), *inner] if name == "p" else [" ".join(inner).replace("\n", " ")]
            (self.title if self._is_in_title else self._open[-1][1]).extend(filter(None, lines))

    def characters(self, data: str) -> None:
        if self._in_text and not self._unseen_from:
            self._open[-1][0].append(data)


class _Archive:
    def __init__(self, file: IO[bytes]) -> None:
        self._zip = zipfile.ZipFile(file)
        members = self._zip.infolist()
        if any(member.flag_bits & 1 for member in members):
            raise Refusal(LOCKED)
        check_size(sum(each.file_size for each in members if each.filename.endswith(".xml")))
        self.names = set(self._zip.namelist())
        self._unpacked = 0  # one member may be referred to many times

    def text(self, name: str) -> _Text:
        text = _Text()
        self._parse(name, text.start, text)
        return text

    def elements(self, name: str, wanted: str) -> list[Attributes]:
        found = []

        def start(element: str, attributes: Attributes) -> None:
            if element.rpartition(":")[2] == wanted:
                found.append(attributes)

        if name in self.names:
            self._parse(name, start)
        return found

    def relations(self, name: str) -> Iterator[tuple[str, str, str]]:
        """The id, the kind and the name of each member that one refers to."""
        folder, base = posixpath.split(name)
        for each in self.elements(posixpath.join(folder, "_rels", f"{base}.rels"), "Relationship"):
            target = posixpath.normpath(posixpath.join(folder, unquote(each["Target"]))).lstrip("/")
            if target in self.names:
                yield each["Id"], each["Type"].rpartition("/")[2], target

    def main(self, usual: str) -> str:
        named = (name for _, kind, name in self.relations("") if kind == "officeDocument")
        return next(named, usual)

    def attached(self, name: str) -> Iterator[str]:
        related = sorted(
            (_ATTACHED.index(kind), target)
            for _, kind, target in self.relations(name)
            if kind in _ATTACHED
        )
        return (self.text(target).lines() for _, target in related)

    def _parse(
        self, name: str, start: Callable[[str, Attributes], None], text: _Text | None = None
    ) -> None:
        self._unpacked += self._zip.getinfo(name).file_size
        check_size(self._unpacked)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EntityDeclHandler = _refuse_entity
        if text:
            parser.EndElementHandler, parser.CharacterDataHandler = text.end, text.characters
        with self._zip.open(name) as member:
            while block := member.read(1 << 20):
                parser.Parse(block)
        parser.Parse(b"", True)


def _refuse_entity(*_: object) -> None:
    raise ValueError("its XML declares entities")


def _joined(texts: Iterable[str]) -> str:
    return "\n".join(dict.fromkeys(filter(None, texts)))


def read_docx(file: IO[bytes]) -> list[Part]:
    archive = _Archive(file)
    main = archive.main("word/document.xml")
    return [Part(_joined([archive.text(main).lines(), *archive.attached(main)]))]


def read_pptx(file: IO[bytes]) -> Iterator[Part]:
    archive = _Archive(file)
    main = archive.main("ppt/presentation.xml")
    if main not in archive.names:
        raise ValueError("it has no presentation")
    targets = {id: target for id, _, target in archive.relations(main)}
    listed = archive.elements(main, "sldId")
    ids = (value for each in listed for key, value in each.items() if key.endswith(":id"))
    for number, id in enumerate(ids, 1):
        slide = archive.text(targets[id])
        text = _joined([slide.lines(), *archive.attached(targets[id])])
        yield Part(text, " ".join(" ".join(slide.title).split()), slide=number)


def read_hwpx(file: IO[bytes]) -> list[Part]:
    archive = _Archive(file)
    if archive.elements("META-INF/manifest.xml", "encryption-data"):
        raise Refusal(LOCKED)
    found = (re.fullmatch(r"Contents/section(\d+)\.xml", name) for name in archive.names)
    sections = sorted((int(each[1]), each[0]) for each in found if each)
    if not sections:
        raise ValueError("it has no section")
    return [Part("\n".join(filter(None, (archive.text(name).lines() for _, name in sections))))]
