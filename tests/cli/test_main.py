import subprocess
import sys

import pytest

import kstem
from kstem._cli.main import COMMANDS, main


def test_version_says_which_engine_runs(capsys, monkeypatch):
    for has_kernel, words in ((True, "(compiled kernel)"), (False, "slow path")):
        monkeypatch.setattr(kstem, "has_kernel", lambda answer=has_kernel: answer)
        assert main(["--version"]) == 0
        out = capsys.readouterr().out
        assert out.startswith(f"kstem {kstem.__version__} ")
        assert words in out


def test_with_no_command_every_command_is_listed(capsys):
    assert main([]) == 2
    assert set(COMMANDS) <= set(capsys.readouterr().err.split())


@pytest.mark.parametrize(
    "arguments",
    [["stme"], ["stem", "--jobs", "-1"], ["stem", "--nouns", "--tokens"], ["stem", "--nope"]],
)
def test_bad_usage_exits_with_2(arguments, capsys):
    with pytest.raises(SystemExit) as caught:
        main(arguments)
    assert caught.value.code == 2
    assert "error:" in capsys.readouterr().err


def test_an_error_cannot_drive_the_terminal(capsys, tmp_path):
    assert main(["stem", "-i", str(tmp_path / "a\x1b[2J")]) == 1
    error = capsys.readouterr().err
    assert error == f"kstem: error: {tmp_path}/a\\x1b[2J: No such file or directory\n"


def test_stemming_imports_no_other_command_and_nothing_heavy():
    script = (
        "import sys; from kstem._cli.main import main; main(['stem', 'a']); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    others = {f"kstem._cli.{name}" for name in COMMANDS if name != "stem"}
    assert not set(done.stdout.split()) & {"tqdm", "multiprocessing", "whoosh", *others}


@pytest.mark.parametrize("early", [["--password", "hunter2"], ["--password=hunter2"]])
def test_an_option_before_its_command_is_refused_without_its_value(early, capsys):
    with pytest.raises(SystemExit):
        main([*early, "es", "init"])
    message = capsys.readouterr().err
    assert "--password" in message
    assert "hunter2" not in message
