"""JSON that is not one record to a line: an array, or objects printed over several lines."""

import json
import re
from collections.abc import Iterator

from kstem._errors import InputError
from kstem._io.decoding import MAX_LINE_LENGTH

TOO_DEEP = "the JSON is nested too deeply or has too long a number"
# Not strict, since a raw tab inside a string can mean only one thing.
DECODER = json.JSONDecoder(strict=False)
_NOT_PADDING = re.compile("[^ \t\n\xa0\u3000\ufeff\x1a]")
_LONGEST_LITERAL = 16  # an error this near the end of the text may be only a cut


class _Scanner:
    """A place in a stream of text, of which only the current value is held."""

    def __init__(self, source: str, texts: Iterator[str]) -> None:
        self._source, self._texts = source, texts
        self._text, self._at, self._line = "", 0, 1

    def peek(self) -> str:
        """The next character that is not white space, or "" at the end."""
        while not (found := _NOT_PADDING.search(self._text, self._at)):
            self._at = len(self._text)
            if not self._read_on():
                return ""
        self._at = found.start()
        return found[0]

    def skip(self, character: str) -> bool:
        is_next = self.peek() == character
        self._at += is_next
        return is_next

    def value(self) -> str:
        """The next value as it is written, so that no number loses a digit."""
        self.peek()
        while True:
            try:
                end = DECODER.raw_decode(self._text, self._at)[1]
            except json.JSONDecodeError as error:
                is_near_end = error.pos > len(self._text) - _LONGEST_LITERAL
                if (is_near_end or error.msg.startswith("Unterminated")) and self._read_on():
                    continue
                self._at = error.pos
                raise self.error(error.msg.removesuffix(" at")) from None
            except (RecursionError, ValueError):
                raise InputError(self._source, self._current_line(), TOO_DEEP) from None
            is_number = self._text[end - 1].isdigit()
            if not (is_number and end > len(self._text) - _LONGEST_LITERAL and self._read_on()):
                start, self._at = self._at, end
                return self._text[start:end]

    def error(self, cause: str) -> InputError:
        near = self._text[self._at : self._at + 20].partition("\n")[0]
        place = f"at {near!r}" if near else "at the end of the line"
        return InputError(self._source, self._current_line(), f"not valid JSON ({cause} {place})")

    def _current_line(self) -> int:
        return self._line + self._text.count("\n", 0, self._at)

    def _read_on(self) -> bool:
        """Double what is held, or a long value would be parsed once for each block."""
        held = len(self._text) - self._at
        if held > MAX_LINE_LENGTH:
            cause = f"a record is longer than {MAX_LINE_LENGTH:,} characters; break it up"
            raise InputError(self._source, self._current_line(), cause)
        more, size = [], 0
        for text in self._texts:
            more.append(text)
            size += len(text)
            if size > min(held, MAX_LINE_LENGTH - held):
                break
        if size:
            self._line = self._current_line()
            self._text, self._at = "".join([self._text[self._at :], *more]), 0
        return size > 0


def json_lines(source: str, texts: Iterator[str]) -> Iterator[str]:
    """Each item of an array, or each value outside one, as a line. A string is a record's text."""
    scanner = _Scanner(source, texts)
    while scanner.peek():
        if not scanner.skip("["):
            yield _as_line(scanner.value())
            continue
        while not scanner.skip("]"):
            yield _as_line(scanner.value())
            if not scanner.skip(",") and scanner.peek() != "]":
                raise scanner.error("Expecting ',' or ']'")


def _as_line(value: str) -> str:
    if "\n" in value:  # inside a string it is text, and outside one it is layout
        value = re.sub(r'"(?:[^"\\]++|\\.)*+"|\n', _without_line_breaks, value)
    return f'{{"text": {value}}}' if value.startswith('"') else value


def _without_line_breaks(found: re.Match[str]) -> str:
    return "" if found[0] == "\n" else found[0].replace("\n", "\\n")
