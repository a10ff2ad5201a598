"""What the readers of office documents share."""

from typing import NamedTuple

MAX_UNPACKED_BYTES = 200_000_000  # of a file's text and markup; its images are never unpacked
LOCKED = "the file is locked with a password; save a copy with none"


class Part(NamedTuple):
    """A page, a slide or a whole document. Its text has a line for each paragraph or table row."""

    text: str
    title: str = ""
    page: int | None = None
    slide: int | None = None

    def record(self) -> dict[str, str | int]:
        return {name: value for name, value in self._asdict().items() if value is not None}


class Refusal(Exception):
    """Why a file cannot be read."""


def check_size(unpacked: int) -> None:
    if unpacked > MAX_UNPACKED_BYTES:
        raise Refusal(f"the file unpacks to over {MAX_UNPACKED_BYTES:,} bytes; break it up")


def tidy_lines(text: str) -> str:
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return "\n".join(filter(None, lines))
