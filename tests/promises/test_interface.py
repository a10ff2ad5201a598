"""A program written against a release keeps working. Additions are free."""

import json
import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent
INTERFACE = runpy.run_path(str(HERE / "interface.py"))
RELEASES = {
    path.parent.name: json.loads(path.read_text("utf-8"))
    for path in sorted(HERE.glob("kstem-*/interface.json"))
}
RELEASED = RELEASES["kstem-0.1.0"]
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
BY_NAME = ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")
# For each `nargs`, those that take at least the same numbers of values.
WIDER = {"1": ("1", "?", "+", "*"), "?": ("?", "*"), "+": ("+", "*")}


def broken_parameters(then, now):
    by_name = {name: (kind, default) for name, kind, default in now}
    for place, (name, kind, default) in enumerate(then):
        if kind.startswith("VAR_"):
            if kind not in [kind for _, kind, _ in now]:
                yield f"*{name} is gone"
        elif name not in by_name:
            yield f"{name} is gone"
        elif kind in BY_PLACE and (by_name[name][0] not in BY_PLACE or now[place][0] != name):
            yield f"{name} has moved"
        elif kind in BY_NAME and by_name[name][0] not in BY_NAME:
            yield f"{name} cannot be named"
        elif default != "required" and by_name[name][1] == "required":
            yield f"{name} is now required"
    for name, kind, default in now:
        is_new = name not in [name for name, _, _ in then]
        if is_new and default == "required" and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def broken_names(then, now):
    for name, was in then.items():
        if name not in now:
            yield f"{name} is gone"
            continue
        for base in set(was.get("bases", ())) - set(now[name].get("bases", ())):
            yield f"{name} is no longer a {base}"
        if "parameters" in was:
            for fault in broken_parameters(was["parameters"], now[name].get("parameters", [])):
                yield f"{name}: {fault}"


def broken_flags(then, now):
    for command, flags in then.items():
        if command not in now:
            yield f"{command} is gone"
            continue
        for flag, was in flags.items():
            current = now[command].get(flag)
            if current is None:
                yield f"{command}: {flag} is gone"
            elif current["values"] not in WIDER.get(was["values"], (was["values"],)):
                yield f"{command}: {flag} takes another number of values"
            elif current["choices"] and not set(was["choices"] or [None]) <= {*current["choices"]}:
                yield f"{command}: {flag} has lost a choice"
        for flag, current in now[command].items():
            if current["required"] and not flags.get(flag, {}).get("required"):
                yield f"{command}: {flag} is now required"


@pytest.mark.parametrize("version", RELEASES)
def test_every_public_name_and_argument_is_still_there(version):
    assert list(broken_names(RELEASES[version]["library"], INTERFACE["library"]())) == []


@pytest.mark.parametrize("version", RELEASES)
def test_every_command_and_flag_is_still_there(version):
    assert list(broken_flags(RELEASES[version]["commands"], INTERFACE["command_line"]())) == []


WORD = ["word", "POSITIONAL_OR_KEYWORD", "required"]
LIMIT = ["limit", "POSITIONAL_OR_KEYWORD", "200"]
MODE = ["mode", "POSITIONAL_OR_KEYWORD", "None"]


@pytest.mark.parametrize(
    ("now", "faults"),
    [
        ([WORD, LIMIT, MODE], []),
        ([WORD], ["limit is gone"]),
        ([WORD, MODE, LIMIT], ["limit has moved"]),
        ([WORD, ["limit", "KEYWORD_ONLY", "200"]], ["limit has moved"]),
        ([WORD, [*LIMIT[:2], "required"]], ["limit is now required"]),
        ([WORD, LIMIT, ["mode", "KEYWORD_ONLY", "required"]], ["mode is new and required"]),
    ],
)
def test_what_counts_as_breaking_a_signature(now, faults):
    assert list(broken_parameters([WORD, LIMIT], now)) == faults


def test_a_lost_name_and_a_lost_flag_are_seen():
    library = {name: was for name, was in RELEASED["library"].items() if name != "kstem.Token.kind"}
    assert list(broken_names(RELEASED["library"], library)) == ["kstem.Token.kind is gone"]
    search = {
        flag: was for flag, was in RELEASED["commands"]["kstem search"].items() if flag != "-n"
    }
    commands = RELEASED["commands"] | {"kstem search": search}
    assert list(broken_flags(RELEASED["commands"], commands)) == ["kstem search: -n is gone"]
