"""The branches that only Windows takes, run anywhere by naming that platform to one module."""

import errno
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

from kstem._cli import main
from kstem._dictionary.compiled import container
from kstem._io import folders


def on_windows(monkeypatch, module):
    monkeypatch.setattr(module, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))


def test_a_compiled_file_is_not_held_open(monkeypatch, tmp_path):
    on_windows(monkeypatch, container)
    path = shutil.copy(container.BUILT_IN, tmp_path / "my.kstem")
    file = container.CompiledFile(str(path))
    assert isinstance(file.section("trie").obj, bytes)
    assert file.section("trie") == container.CompiledFile(container.BUILT_IN).section("trie")


def test_wildcards_are_expanded(monkeypatch, tmp_path):
    on_windows(monkeypatch, folders)
    for name in ("[공지] 나.txt", "[공지] 가.txt", "공 다.txt"):
        (tmp_path / name).touch()
    found = folders.find_files([tmp_path / "[공지] *.txt"]).paths
    assert [os.path.basename(path) for path in found] == ["[공지] 가.txt", "[공지] 나.txt"]


def test_a_closed_pipe_is_no_error(monkeypatch, capsys):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    on_windows(monkeypatch, main)
    monkeypatch.setattr(main, "_run", write)
    assert main.main(["stem", "학교"]) == 141
    assert capsys.readouterr().err == ""


def test_a_redirected_error_is_utf8_in_any_code_page(tmp_path):
    command = [sys.executable, "-m", "kstem", "audit", str(tmp_path / "없는 파일.txt")]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    errors = subprocess.run(command, env=environment, capture_output=True).stderr
    assert "없는 파일.txt" in errors.decode()
