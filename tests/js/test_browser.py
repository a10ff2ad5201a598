"""The package in a plain page, in a Web Worker and under Vite, and the playground."""

import socket
import subprocess
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.js

ROOT = Path(__file__).parents[2]
PROGRAM = """import { load } from "%s";
load().then((k) => %s(k.terms("학교에서 먹었다").join()));"""
SHOW = "((text) => document.body.append(text))"
PAGE = '<!doctype html><meta charset="utf-8"><body><script type="module" src="main.js"></script>'
WITH_WORKER = f"""new Worker(new URL("./worker.js", import.meta.url), {{ type: "module" }})
    .onmessage = ({{ data }}) => {SHOW}(data);"""


def write_application(folder, package):
    folder.mkdir()
    (folder / "index.html").write_text(PAGE)
    (folder / "main.js").write_text(PROGRAM % (package, SHOW) + WITH_WORKER, "utf-8")
    (folder / "worker.js").write_text(PROGRAM % (package, "postMessage"), "utf-8")
    return folder


def test_a_page_and_a_worker_without_a_bundler(project, serve, new_page, expect):
    write_application(project / "plain", "../node_modules/kstem/dist/index.js")
    with serve(project) as address:
        (page := new_page()).goto(f"{address}/plain/")
        expect(page.locator("body")).to_have_text("학교,먹다" * 2)


def test_a_vite_build_under_a_sub_path(project, serve, new_page, expect):
    folder = write_application(project / "built", "kstem")
    vite = project / "node_modules/vite/bin/vite.js"
    subprocess.run([vite, "build", "--base", "/dist/"], cwd=folder, check=True)
    with serve(folder) as address:
        (page := new_page()).goto(f"{address}/dist/")
        expect(page.locator("body")).to_have_text("학교,먹다" * 2)


def test_vites_development_server(project, new_page, expect):
    folder = write_application(project / "developed", "kstem")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    vite = [project / "node_modules/vite/bin/vite.js", "--host", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(vite, cwd=folder, stdin=subprocess.PIPE) as server:
        try:
            while server.poll() is None and not is_listening(port):
                time.sleep(0.1)
            (page := new_page()).goto(f"http://127.0.0.1:{port}/")
            expect(page.locator("body")).to_have_text("학교,먹다" * 2)
        finally:
            server.terminate()


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def test_the_playground(serve, new_page, expect):
    with serve(ROOT / "build/playground") as address:
        (page := new_page(viewport={"width": 390, "height": 800})).goto(address)
        expect(page.locator("#verdict")).to_have_text("The query matches")
        page.fill("#text", "<img src=x onerror=alert(1)> 학교에서 정보검색을 배웠다")
        page.fill("#query", "배웠고 코끼리")
        expect(page.locator("#verdict")).to_have_text("The query does not match")
        expect(page.locator("#reasons li")).to_have_text(
            [
                "“배웠고” asks for 배우다, which is a term of “배웠다”.",
                "“코끼리” is not among the index terms.",
            ]
        )
        assert page.locator("img").count() == 0
        assert "정보검색" not in page.locator("#terms li").all_inner_texts()
        page.fill("#words", "정보검색")
        expect(page.locator("#terms li", has_text="정보검색")).to_have_count(1)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
