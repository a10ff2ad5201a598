import shutil

import pytest

from kstem._cli.main import main

_NAMES = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if not path:
        pytest.fail(f"these tests need Chromium on PATH, as one of {', '.join(_NAMES)}")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_report(chromium, tmp_path):
    """Audits a text and opens the report. A script error or a request fails the test."""
    faults, contexts = [], []

    def open_page(text, *arguments, **options):
        corpus, report = tmp_path / "corpus.txt", tmp_path / "report.html"
        corpus.write_text(text, "utf-8")
        assert main(["audit", str(corpus), "--html", str(report), *map(str, arguments)]) == 0
        contexts.append(chromium.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or faults.append(r.url))
        page.goto(report.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
