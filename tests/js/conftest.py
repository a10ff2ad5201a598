"""The package is installed from its tarball, outside the checkout, as a user would have it."""

import json
import shutil
import subprocess
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "package.json").write_text(json.dumps({"type": "module"}))
    install = ["npm", "install", "--offline", "--no-audit", "--no-fund"]
    subprocess.run([*install, ROOT / "dist/kstem-js.tgz"], cwd=folder, check=True)
    assert {path.name for path in folder.glob("node_modules/[!.]*")} == {"kstem"}
    for library in (ROOT / "plugins/js/node_modules").glob("[!.]*"):
        (folder / "node_modules" / library.name).symlink_to(library)
    return folder


@pytest.fixture(scope="session")
def kstem_site(project):
    def run(*arguments):
        command = [project / "node_modules/.bin/kstem", "site", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)

    return run


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def serve():
    @contextmanager
    def serving(folder):
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as server:
            threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
            yield f"http://127.0.0.1:{server.server_port}"
            server.shutdown()

    return serving


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    path = shutil.which("chromium") or pytest.fail("these tests need chromium on PATH")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def expect():
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def new_page(chromium):
    """A page that lists its requests. A script error or a call to another host fails the test."""
    faults, contexts = [], []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    def create(**options):
        contexts.append(context := chromium.new_context(**{"locale": "ko-KR", **options}))
        context.set_default_timeout(60_000)
        context.route(lambda url: not url.startswith("http://127.0.0.1:"), refuse)
        page = context.new_page()
        page.requested = []
        context.on("request", lambda request: page.requested.append(request.url))
        page.on("pageerror", faults.append)
        return page

    yield create
    for context in contexts:
        context.close()
    assert not faults
