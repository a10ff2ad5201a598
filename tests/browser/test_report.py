from pathlib import Path

import pytest

import kstem
from kstem._cli.main import main

pytestmark = pytest.mark.browser
TEXT = (Path(__file__).parents[1] / "audit" / "corpus.txt").read_text("utf-8")


@pytest.fixture
def page_of(open_report, tmp_path):
    """The report of the sample corpus, in which 시가 is ambiguous whatever it costs."""
    rows = tmp_path / "undecided.tsv"
    rows.write_text("시가\tambiguous", "utf-8")
    return lambda **options: open_report(TEXT, "--ld", rows, **options)


def open_word(page, word):
    row = page.locator("details", has=page.locator(f".word:text-is('{word}')"))
    row.locator("summary").click()
    row.locator(".body").wait_for()
    return row


def download(page, name, folder, press=lambda button: button.click()):
    with page.expect_download() as event:
        press(page.get_by_role("button", name=f"Download {name} (1)"))
    event.value.save_as(path := folder / event.value.suggested_filename)
    return path


def words(page):
    return page.locator(".word").all_text_contents()


def test_a_changed_reading_changes_the_stemmers_answer(page_of, tmp_path, capsys):
    page = page_of()
    before = kstem.terms("시가")
    after = "시" if before == ["시가"] else "시가"
    row = open_word(page, "시가")
    row.locator(".choice", has=page.locator(f"b:text-is('{after}')")).first.click()
    assert row.locator("g.best text").first.text_content() == after
    rows = download(page, "LD file", tmp_path)
    capsys.readouterr()
    assert main(["stem", "--ld", str(rows), "시가"]) == 0
    assert capsys.readouterr().out.split() == [after] != before
    assert main(["ld", "check", str(rows)]) == 0


def test_an_accepted_candidate_becomes_a_user_word(page_of, tmp_path):
    page = page_of()
    page.get_by_label("Unknown nouns").check()
    open_word(page, "뀨릉칩").get_by_role("checkbox").check()
    stemmer = kstem.Stemmer(user_words=download(page, "dictionary", tmp_path))
    assert stemmer.analyze("뀨릉칩을")[0].reason == "user entry"
    assert kstem.analyze("뀨릉칩을")[0].reason != "user entry"


def cut(row, *places):
    for number, button in enumerate(row.locator(".cutter button").all(), 1):
        if (button.get_attribute("aria-pressed") == "true") != (number in places):
            button.click()
    return row.locator("output").text_content().split(": ")[1].split()


@pytest.mark.parametrize("compounds", ["parts", "both"])
def test_a_corrected_split_gives_the_terms_shown(open_report, tmp_path, compounds):
    page = open_report("국립메세지박물관에서 국립메세지박물관을", "--compounds", compounds)
    if "국립메세지박물관" not in words(page):
        page.get_by_label("Compounds").check()
    shown = cut(open_word(page, "국립메세지박물관"), 2, 5, 7)
    assert [term for term in shown if len(term) < 8] == ["국립", "메시지", "박물", "관"]
    rows = download(page, "LD file", tmp_path)
    assert kstem.Stemmer(ld=rows, compounds=compounds).terms("국립메세지박물관에서") == shown
    assert main(["ld", "check", str(rows)]) == 0


def test_an_unknown_noun_can_be_cut(page_of, tmp_path):
    page = page_of()
    page.get_by_label("Unknown nouns").check()
    shown = cut(open_word(page, "뀨릉칩"), 1)
    stemmer = kstem.Stemmer(user_words=download(page, "dictionary", tmp_path))
    assert stemmer.terms("뀨릉칩을") == shown == ["뀨", "릉칩"]


def test_each_class_is_explained(page_of):
    key = page_of().locator("#key")
    assert key.locator("dt").all_text_contents()[:4] == ["P1", "P2", "P3", "P4"]
    assert "대학생·선" in key.locator("dd").nth(1).text_content()


def test_the_keyboard_alone_is_enough(page_of, tmp_path):
    page = page_of()
    keyboard = page.keyboard

    def tab_to(target):
        for _ in range(30):
            keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail("Tab does not reach the element")

    keyboard.press("/")
    keyboard.insert_text("시가")
    row = page.locator("details", has=page.locator(".word:text-is('시가')"))
    tab_to(row.locator("summary"))
    keyboard.press("Enter")
    tab_to(row.get_by_role("radio").first)
    keyboard.press("ArrowDown")
    rows = download(page, "LD file", tmp_path, lambda b: (tab_to(b), keyboard.press("Enter")))
    assert kstem.Stemmer(ld=rows).analyze("시가")[0].reason.startswith("LD row")
    assert row.locator(".mine").text_content() == "changed"


def test_search_filters_and_sorting(page_of):
    page = page_of()
    everything = words(page)
    page.get_by_label("Sort by").select_option("word")
    assert words(page) == sorted(everything)
    page.locator("#classes").get_by_role("button", name="noun-verb").click()
    assert set(page.locator(".badges > :last-child").all_text_contents()) == {"noun-verb"}
    page.locator("select[name=kind]").select_option("")
    page.locator("select[name=show]").select_option("stays")
    assert "시가" in words(page)
    assert len(words(page)) == page.locator(".warn").count() < len(everything)
    page.get_by_role("searchbox").fill("없는낱말")
    assert page.get_by_role("status").text_content() == "No word matches."


def test_choices_outlive_a_reload_and_can_be_cleared(page_of):
    page = page_of()
    open_word(page, "시가").get_by_role("radio").nth(1).check()
    page.reload()
    row = open_word(page, "시가")
    assert row.get_by_role("radio").nth(1).is_checked()
    row.get_by_role("button", name="Clear my choice").click()
    assert page.get_by_role("button", name="Download LD file (0)").is_disabled()


def test_a_long_list_comes_in_pages(open_report):
    page = open_report(" ".join(f"뀨릉{chr(0xC03C + n)}칩을" for n in range(70)))
    page.get_by_label("Unknown nouns").check()
    assert len(words(page)) == 50
    page.get_by_role("button", name="Show more").click()
    assert 50 < len(words(page)) == len(set(words(page)))


def test_it_fits_a_phone_and_follows_the_colour_scheme(page_of):
    page = page_of(viewport={"width": 320, "height": 640}, color_scheme="light")
    open_word(page, "시가")
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    colours = """[getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector('svg .paper')).fill].map(c => +c.match(/\\d+/))"""
    assert min(page.evaluate(colours)) > 200
    page.emulate_media(color_scheme="dark")
    assert max(page.evaluate(colours)) < 50


def test_corpus_text_stays_text(open_report):
    text = "</script><img src=x> 뀨릉칩을 <b onclick=f()>&amp;"
    page = open_report(text)
    page.get_by_label("Unknown nouns").check()
    assert open_word(page, "뀨릉칩").locator("li").text_content() == text
    assert page.locator("img, li b").count() == 0


def test_an_empty_report_opens(open_report):
    assert open_report("hello").get_by_role("status").text_content() == "No word matches."
