"""The public interface of the installed kstem, as plain data. Uses nothing private but `main`."""

import argparse
import contextlib
import importlib
import inspect
from unittest import mock

MODULES = ("kstem", "kstem.plugins.whoosh", "kstem.plugins.elasticsearch")
PROTOCOLS = ("__call__", "__iter__", "__len__", "__getitem__")


def library():
    """Each public name, with its parameters if it is callable and its bases if it is a class."""
    names = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            path = f"{module.__name__}.{name}"
            names[path] = _describe(value)
            if inspect.isclass(value):
                names[path]["bases"] = [
                    base.__name__ for base in value.__mro__[1:] if not base.__name__.startswith("_")
                ]
                for member in _members(value):
                    names[f"{path}.{member}"] = _describe(getattr(value, member, None))
    return names


def _members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("kstem")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_") or name in PROTOCOLS)


def _describe(value):
    if not callable(value):
        return {}
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # an exception that takes the arguments of its built-in base
        return {}
    return {
        "parameters": [
            [parameter.name, parameter.kind.name, _default(parameter.default)]
            for parameter in parameters
            if parameter.name != "self"
        ]
    }


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"


class _Parser(BaseException):
    """Carries a finished parser out of `main`."""


def _parser_of(*arguments):
    from kstem._cli.main import main

    def stop(parser, *_):
        raise _Parser(parser)

    with mock.patch.object(argparse.ArgumentParser, "parse_known_args", stop):
        try:
            main(arguments)
        except _Parser as stopped:
            return stopped.args[0]
    raise AssertionError(f"kstem {' '.join(arguments)} parsed nothing")


def _subcommands(parser):
    with contextlib.suppress(StopIteration):
        return next(a for a in parser._actions if isinstance(a, argparse._SubParsersAction)).choices
    return {}


def _arguments(parser):
    actions = [a for a in parser._actions if not isinstance(a, argparse._SubParsersAction)]
    positionals = [action for action in actions if not action.option_strings]
    named = {flag: action for action in actions for flag in action.option_strings}
    named |= {f"argument {number}": action for number, action in enumerate(positionals, 1)}
    return {
        name: {
            "values": str(1 if action.nargs is None else action.nargs),
            "required": action.required and action.nargs != "*",
            "choices": action.choices and sorted(map(str, action.choices)),
        }
        for name, action in named.items()
    }


def command_line():
    """Each command, with its flags and positional arguments."""
    top = _parser_of()
    commands = {"kstem": _arguments(top)}
    waiting = [(f"kstem {name}", _parser_of(name)) for name in _subcommands(top)]
    for command, parser in waiting:
        commands[command] = _arguments(parser)
        waiting += [(f"{command} {name}", child) for name, child in _subcommands(parser).items()]
    return commands
