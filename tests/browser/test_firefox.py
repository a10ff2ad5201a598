"""What browsers do differently for a file:// page: storage, Back and downloads."""

import shutil
from pathlib import Path

import pytest

import kstem

pytestmark = [pytest.mark.browser, pytest.mark.filterwarnings("ignore")]
CORPUS = Path(__file__).parents[1] / "audit" / "corpus.txt"
CSS = "css selector"


@pytest.fixture
def firefox(tmp_path):
    if not (path := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("needs Firefox on PATH")
    from marionette_driver.marionette import Marionette

    preferences = {"browser.download.folderList": 2, "browser.download.dir": str(tmp_path)}
    log = str(tmp_path / "gecko.log")
    browser = Marionette(bin=path, headless=True, port=0, prefs=preferences, gecko_log=log)
    try:
        browser.start_session()
        browser.timeout.implicit = 60
        yield browser
    finally:
        browser.cleanup()


def choose(firefox, word):
    search = firefox.find_element(CSS, "[name=search]")
    search.clear()
    search.send_keys(word)
    firefox.find_element(CSS, ".row summary").click()
    firefox.find_element(CSS, ".row input").click()


def test_choices_outlive_a_second_tab_and_back_and_are_downloaded(firefox, tmp_path):
    from marionette_driver import Wait

    kstem.audit(CORPUS).write_html(report := tmp_path / "report.html")
    (other := tmp_path / "other.html").write_text("<!doctype html><title>other</title>")
    firefox.navigate(report.as_uri())
    first = firefox.current_window_handle
    firefox.switch_to_window(firefox.open(type="tab")["handle"])
    firefox.navigate(report.as_uri())
    choose(firefox, "쀼뜨롱")
    firefox.switch_to_window(first)
    choose(firefox, "뀨릉칩")

    firefox.navigate(other.as_uri())
    firefox.go_back()
    firefox.refresh()
    assert firefox.find_element(CSS, "[name=search]").get_property("value") == "뀨릉칩"
    assert [word.text for word in firefox.find_elements(CSS, ".word")] == ["뀨릉칩"]
    assert firefox.find_element(CSS, ".chosen .mine").text == "accepted"

    firefox.find_element(CSS, "#download-words").click()
    words = tmp_path / "kstem-words.tsv"
    Wait(firefox, timeout=60).until(lambda _: words.exists() and words.stat().st_size)
    stemmer = kstem.Stemmer(user_words=words)
    assert [stemmer.analyze(word)[0].reason for word in ("뀨릉칩을", "쀼뜨롱을")] == [
        "user entry"
    ] * 2
