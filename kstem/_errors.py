"""The errors that kstem raises for bad input. The command line prints them without a traceback."""


class KstemError(ValueError):
    """Input that kstem cannot use. The message says what is wrong and, where it can, the remedy."""


class InputError(KstemError):
    """A fault at a known place in a file."""

    def __init__(self, source: object, line: int | None, cause: str) -> None:
        super().__init__(str(source), line, cause)
        self.source = str(source)
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = self.source if self.line is None else f"{self.source}:{self.line}"
        return f"{place}: {self.cause}"


def checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {type(text).__name__}")
    return text
