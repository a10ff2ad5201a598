"""Finds the subcommand, runs it, and turns what goes wrong into one line and an exit status."""

import argparse
import errno
import importlib
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import kstem
from kstem._errors import KstemError

# Each has a module of its name here, which is imported only if the command runs.
COMMANDS = {
    "stem": "print the search terms, nouns or stems of text",
    "explain": "show each reading of a word, and why one won",
    "compile": "build a compiled file from edited lexicons and LD tables",
    "index": "index documents for `kstem search`",
    "search": "search an index, with highlighted snippets",
    "upgrade": "move an index, or a Whoosh index, to the terms of this release",
    "suggest": "complete and correct text from the words of an index",
    "es": "work with Elasticsearch or OpenSearch",
    "ld": "work with the lexical-disambiguation (LD) tables",
    "audit": "report the ambiguous and unknown words in your text",
    "diff": "show the words whose terms a change would alter",
    "evaluate": "score the stemmer against labelled text",
    "analyze": "show the lattice of a sentence, with its best path",
    "conjugate": "print the forms of a verb or adjective",
    "generate": "build a word from its morphemes",
    "tag": "tag each morpheme of a text with its part of speech",
}

# A shell's statuses for a process ended by SIGINT and by SIGPIPE.
_ENDING_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")
_INTERRUPTED = 130
_PIPE_CLOSED = 141
_DISK_FULL = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    if argv is None:
        _restart_if_locale_is_ascii()
    _prepare_output()
    try:
        with _tidy_termination(), warnings.catch_warnings():
            warnings.showwarning = _show_warning
            # These are about code, such as Whoosh's; no user of the command can act on one.
            warnings.simplefilter("ignore", SyntaxWarning)
            warnings.simplefilter("ignore", DeprecationWarning)
            status = _run(list(sys.argv[1:] if argv is None else argv))
            sys.stdout.flush()
            return status
    except BrokenPipeError:
        return _PIPE_CLOSED
    except KeyboardInterrupt:
        return _INTERRUPTED
    except KstemError as error:
        report("error", str(error))
    except OSError as error:
        is_output = error.filename in (None, "<stdout>")
        if sys.platform == "win32" and error.errno == errno.EINVAL and is_output:
            return _PIPE_CLOSED  # as Windows reports it
        # Every other file that is written puts its name on its errors.
        name = error.filename or ("<stdout>" if error.errno in _DISK_FULL else None)
        place = "" if name is None else f"{name}: "
        report("error", place + (error.strerror or str(error)))
    except MemoryError:
        report("error", "out of memory")
    finally:
        _settle_output()
    return 1


def _run(arguments: list[str]) -> int:
    if arguments and arguments[0] in COMMANDS:
        return _run_command(arguments[0], arguments[1:])
    parser = argparse.ArgumentParser(
        prog="kstem",
        description="A Korean stemmer for search.",
        epilog="Run `kstem COMMAND --help` for a command's options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and the engine")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if arguments and arguments[0].startswith("-"):
        # A command's option, given too early. Its value may be a password, so it is not shown.
        arguments = [arguments[0].partition("=")[0]]
    if parser.parse_args(arguments).version:
        engine = "compiled kernel" if kstem.has_kernel() else "no compiled kernel: the slow path"
        print(f"kstem {kstem.__version__} ({engine})")
        return 0
    parser.print_help(sys.stderr)
    return 2


def _run_command(name: str, arguments: list[str]) -> int:
    module, summary = importlib.import_module(f"kstem._cli.{name}"), COMMANDS[name]
    parser = argparse.ArgumentParser(
        prog=f"kstem {name}", description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
    )
    module.add_arguments(parser)
    args, left_over = parser.parse_known_args(arguments)
    if left_over:
        try:  # options may stand between positional arguments
            args = parser.parse_intermixed_args(arguments)
        except TypeError:  # but not in a command with subcommands
            args = parser.parse_args(arguments)
    return module.run(args)


def _restart_if_locale_is_ascii() -> None:
    """An ASCII locale garbles Korean arguments and file names; Python's UTF-8 mode does not."""
    if sys.getfilesystemencoding() == "ascii" and not "".join(sys.argv[1:]).isascii():
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _prepare_output() -> None:
    """Files and pipes get UTF-8 whatever the locale; a terminal gets what it can show."""
    if sys.stdout is None:
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            # Windows would add a \r to each line, even to a CSV row that has one.
            stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")


def _settle_output() -> None:
    """Drop what cannot be written, or Python would complain of it on the way out."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Make a signal to end unwind the stack, so that temporary files go and blocks are lifted."""
    numbers = [getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)]
    previous = {}

    def unwind(number: int, _: object) -> None:
        if hasattr(signal, "SIGHUP"):  # a terminal that closes sends it again, through the shell
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
        sys.exit(128 + number)

    with suppress(ValueError):  # not the main thread
        for number in numbers:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as nohup leaves SIGHUP
                previous[number] = signal.signal(number, unwind)
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    report("warning", str(message))


def report(level: str, message: str) -> None:
    """Print one message on standard error."""
    from kstem._io.escaping import printable

    print(f"kstem: {level}: {printable(message)}", file=sys.stderr)
