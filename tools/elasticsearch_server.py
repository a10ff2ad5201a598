"""A real Elasticsearch or OpenSearch node on loopback, for tests and benchmarks.

    with Server("opensearch-3", plugins=["dist/plugin.zip"]) as server:
        ...  # requests to server.url
        server.restart()

To keep one running until Ctrl-C: `python -m tools.elasticsearch_server NAME [--plugin ZIP]`.
"""

from __future__ import annotations

import argparse
import json
import os
import pwd
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from tools.elasticsearch_builds import BUILDS, recent_java, system_java, unpack

SERVERS = tuple(BUILDS)

_START_SECONDS = 300
_STOP_SECONDS = 60
_READY = (rb"Node *\].* started", rb"recovered \[")
_HEAP = ["-Xms512m", "-Xmx512m"]
_QUICK = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"]
# Options that choose a collector, log it, or ask for a module that our Java 25 lacks.
_UNWANTED_OPTION = re.compile(r"(?m)^.*(G1|-Xlog|jdk\.incubator\.vector).*$")
# A second shell waits on a pipe from us and ends the server's own process group when it closes,
# so that the server goes even if we are killed.
_LAUNCH = 'exec 3<&0; (read _ <&3; kill -KILL 0) & exec "$0" "$@" </dev/null 3<&-'


def _free_ports() -> tuple[int, int]:
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def _account() -> dict[str, Any]:
    """Arguments for Popen that give up root, as the servers require."""
    if os.geteuid() != 0:
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


class Server:
    """One node in a temporary folder. It keeps its port and its data over `stop` and `start`.

    `name` is one of SERVERS. `settings` go into the node's YAML file, and `files` (name to
    content) beside it. `plugins` are zip files to install first. For timing, turn `quick_start`
    off: it does without Java's optimising compiler.
    """

    def __init__(
        self,
        name: str = SERVERS[0],
        settings: Mapping[str, object] | None = None,
        files: Mapping[str, str | bytes] | None = None,
        *,
        plugins: Iterable[str | Path] = (),
        quick_start: bool = True,
    ) -> None:
        self.name = name
        self._build = BUILDS[name]
        self.product, self.version = self._build.product, self._build.version
        self.port, transport_port = _free_ports()
        self.url = f"http://127.0.0.1:{self.port}"
        self._files = dict(files or {})
        self._plugins = list(plugins)
        self._java_options = _HEAP + (_QUICK if quick_start else [])
        if self._build.needs_java_21:
            self._java_options.append("-Djava.locale.providers=SPI,CLDR")  # for ThaiBreaks.java
        self._process: subprocess.Popen[bytes] | None = None
        self._settings: dict[str, object] = {
            "discovery.type": "single-node",
            "network.host": "127.0.0.1",
            "http.port": self.port,
            "transport.port": transport_port,
            "cluster.routing.allocation.disk.threshold_enabled": False,
            # The first look at the disks would lift the write blocks that tests set.
            "cluster.info.update.interval": "24h",
            **({"xpack.security.enabled": False} if name == "elasticsearch-8" else {}),
            **(settings or {}),
        }

    def __enter__(self) -> Self:
        # Not in the project's folder, which the server's account may be unable to read.
        self._folder = Path(tempfile.mkdtemp(prefix=f"kstem-{self.name}-"))
        self.home = self._folder / "server"
        self.log = self._folder / "console.log"
        try:
            self._lay_out()
            for plugin in self._plugins:
                self.install_plugin(plugin)
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(crash=True)
        shutil.rmtree(self._folder, ignore_errors=True)

    def install_plugin(self, archive: str | Path) -> None:
        """Run the server's own installer. The node loads the plugin when it next starts.

        Elasticsearch 9's installer is not on Maven, so there the zip is unpacked into `plugins`.
        """
        copy = Path(shutil.copyfile(archive, self._folder / Path(archive).name))
        if self._build.is_assembled:
            shutil.unpack_archive(copy, self.home / "plugins" / copy.stem)
        self._hand_over()
        if not self._build.is_assembled:
            self._run_installer("install", "--batch", copy.as_uri())

    def remove_plugin(self, name: str) -> None:
        """As before an upgrade: what the plugin put in the config folder stays."""
        self._run_installer("remove", name)

    def _run_installer(self, *arguments: str) -> None:
        command = [str(self.home / "bin" / f"{self.product}-plugin"), *arguments]
        done = subprocess.run(command, capture_output=True, text=True, **self._surroundings())
        if done.returncode:
            raise RuntimeError(f"{self.name} refused {arguments}:\n{done.stdout}{done.stderr}")

    def start(self) -> None:
        """Start the node and wait until it serves requests."""
        with self.log.open("wb") as console:
            self._process = subprocess.Popen(
                ["sh", "-c", _LAUNCH, *self._command()],
                stdin=subprocess.PIPE,
                stdout=console,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **self._surroundings(),
            )
        deadline = time.monotonic() + _START_SECONDS
        # The log tells readiness the same way with and without TLS and passwords.
        while not all(re.search(sign, self.log.read_bytes()) for sign in _READY):
            if self._process.poll() is not None or time.monotonic() > deadline:
                tail = self.log.read_text(errors="replace")[-4000:]
                raise RuntimeError(f"{self.name} did not start:\n{tail}")
            time.sleep(0.1)

    def stop(self, *, crash: bool = False) -> None:
        """Shut the node down in good order or, with `crash`, kill it where it stands."""
        process, self._process = self._process, None
        if process is None:
            return
        if not crash:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_STOP_SECONDS)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()

    def restart(self) -> None:
        """Its indices come back a moment later: wait for `_cluster/health` to be yellow."""
        self.stop()
        self.start()

    def _lay_out(self) -> None:
        unpack(self._build, self.home)
        (self._folder / "tmp").mkdir()
        if self._build.needs_java_21:
            self._java = shutil.copytree(recent_java(), self._folder / "java")
        else:
            self._java = system_java()
        config = self.home / "config"
        if (options := config / "jvm.options").exists():
            options.write_text(_UNWANTED_OPTION.sub("", options.read_text("utf-8")), "utf-8")
        settings = "".join(f"{key}: {json.dumps(value)}\n" for key, value in self._settings.items())
        for name, content in {f"{self.product}.yml": settings, **self._files}.items():
            (config / name).parent.mkdir(parents=True, exist_ok=True)
            (config / name).write_bytes(content.encode() if isinstance(content, str) else content)
        self._hand_over()

    def _hand_over(self) -> None:
        if account := _account():
            for path in [self._folder, *self._folder.rglob("*")]:
                os.chown(path, account["user"], account["group"])

    def _command(self) -> list[str]:
        if not self._build.is_assembled:
            return [str(self.home / "bin" / self.product)]
        options = [*self._java_options, f"-Djava.io.tmpdir={self._folder / 'tmp'}"]
        options += [
            "--module-path=lib",
            "--add-modules=ALL-MODULE-PATH,ALL-SYSTEM",
            "-cp",
            "launcher",
        ]
        return [str(self._java / "bin" / "java"), *options, "Launcher"]

    def _surroundings(self) -> dict[str, Any]:
        prefix = "ES" if self.product == "elasticsearch" else "OPENSEARCH"
        environment = {
            "PATH": os.environ["PATH"],
            "LANG": "C.UTF-8",
            "CLI_JAVA_OPTS": " ".join(_QUICK),
            f"{prefix}_JAVA_HOME": str(self._java),
            f"{prefix}_JAVA_OPTS": " ".join(self._java_options),
            f"{prefix}_TMPDIR": str(self._folder / "tmp"),
        }
        return {"cwd": self.home, "env": environment, **_account()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", choices=SERVERS, default=SERVERS[0])
    parser.add_argument("--plugin", action="append", default=[], metavar="ZIP")
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), Server(args.name, plugins=args.plugin) as server:
        print(server.url, flush=True)
        signal.pause()


if __name__ == "__main__":
    main()
