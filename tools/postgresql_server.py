"""Real PostgreSQL servers on loopback, with the extension built and installed by its own Makefile.

Version 15 is Debian's, and runs from a temporary copy, so the machine's own is never written to.
Any other comes from conda-forge, with pgvector, into a folder that is ours.
"""

from __future__ import annotations

import os
import pwd
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psycopg

ROOT = Path(__file__).resolve().parents[1]
DEBIAN_VERSION = 15
_START_SECONDS = 120


def _pg_config(version: int) -> Path:
    if version == DEBIAN_VERSION:
        path = Path(f"/usr/lib/postgresql/{version}/bin/pg_config")
        if not path.exists():
            raise RuntimeError(f"install postgresql-{version} and postgresql-server-dev-{version}")
        return path
    # Not under the home folder, which the server's account may not be able to read.
    prefix = Path(tempfile.gettempdir(), f"kstem-postgresql-{version}-{os.geteuid()}")
    if not (prefix / "share/extension/vector.control").exists():
        packages = [f"postgresql={version}", "pgvector"]
        create = ["micromamba", "create", "-qy", "-p", str(prefix), "-c", "conda-forge"]
        subprocess.run([*create, *packages], check=True)
    return prefix / "bin/pg_config"


def _account() -> dict[str, Any]:
    """Arguments for Popen that give up root, as the server requires."""
    nobody = pwd.getpwnam("nobody")
    dropped = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
    return dropped if os.geteuid() == 0 else {}


class Server:
    def __init__(self, version: int, folder: Path) -> None:
        self.version, self.folder = version, folder
        self._pg_config = _pg_config(version)
        self._process: subprocess.Popen[bytes] | None = None
        self._root = folder if version == DEBIAN_VERSION else Path("/")
        folder.chmod(0o755)
        self.bin = self._copied("--bindir")
        self.dictionaries = self._copied("--sharedir") / "kstem"
        self._copied("--pkglibdir")
        self.data = folder / "run" / "data"
        self.data.parent.mkdir()
        if account := _account():
            os.chown(self.data.parent, account["user"], account["group"])
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.port = listener.getsockname()[1]

    def _copied(self, option: str) -> Path:
        """The server finds its folders from where its program really is, so that is no link."""
        source = subprocess.check_output([self._pg_config, option], text=True).strip()
        target = self._root / source.lstrip("/")
        if not target.exists():
            copy: Any = shutil.copy if option == "--bindir" else os.symlink
            ignore = shutil.ignore_patterns("kstem*", "bitcode")
            shutil.copytree(source, target, ignore=ignore, copy_function=copy)
        return target

    def install(self, *variables: str, goal: str = "install") -> None:
        build = ROOT / "build" / "postgresql"
        build.mkdir(parents=True, exist_ok=True)
        make = ["make", "-s", "-C", str(build), "-f", str(ROOT / "plugins/postgresql/Makefile")]
        given = [f"PG_CONFIG={self._pg_config}", f"KSTEM_PYTHON={sys.executable}", *variables]
        command = [*make, goal, f"DESTDIR={self._root}", *given]
        environment = os.environ | {"MAKEFLAGS": ""}
        subprocess.run(command, check=True, env=environment, stdout=subprocess.DEVNULL)

    def run(self, program: str, *arguments: str | Path, given: str | None = None) -> str:
        """One of PostgreSQL's programs, which as a client reaches this server."""
        reach = {"PGHOST": "127.0.0.1", "PGPORT": str(self.port), "PGUSER": "postgres"}
        done = subprocess.run(
            [self.bin / program, *arguments],
            input=given,
            capture_output=True,
            encoding="utf-8",
            cwd=self.data.parent,
            env={"PATH": os.defpath, "LC_ALL": "C.UTF-8", **reach},
            **_account(),
        )
        if done.returncode:
            raise RuntimeError(f"{program} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def initialise(self) -> None:
        self.run("initdb", "-D", self.data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "-Nk")

    def start(self) -> None:
        options = ["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F", "-c", "jit=off"]
        with open(self.folder / "log", "ab") as log:
            self._process = subprocess.Popen(
                [self.bin / "postgres", "-D", self.data, *options],
                stderr=log,
                cwd=self.data.parent,
                **_account(),
            )
        deadline = time.monotonic() + _START_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            try:
                return self.connect().close()
            except psycopg.OperationalError:
                time.sleep(0.1)
        raise RuntimeError(f"PostgreSQL did not start:\n{(self.folder / 'log').read_text()}")

    def stop(self) -> None:
        if self._process:
            self._process.send_signal(signal.SIGINT)
            self._process.wait()

    def url(self, database: str = "postgres", user: str = "postgres") -> str:
        return f"postgresql://{user}@127.0.0.1:{self.port}/{database}"

    def connect(self, database: str = "postgres", user: str = "postgres") -> Any:
        return psycopg.connect(self.url(database, user), autocommit=True)


@contextmanager
def installed(version: int) -> Iterator[Server]:
    """A server with the extension and an empty cluster, not yet started."""
    with tempfile.TemporaryDirectory(prefix="kstem-postgresql-") as folder:
        server = Server(version, Path(folder))
        server.install()
        server.initialise()
        try:
            yield server
        finally:
            server.stop()


@contextmanager
def running(version: int) -> Iterator[Server]:
    with installed(version) as server:
        server.start()
        yield server
