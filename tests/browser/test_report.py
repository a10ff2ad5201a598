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
    row = page.locator(".row", has=page.locator(f".word:text-is('{word}')"))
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
    row.locator(".choice", has=page.locator(f".terms:text-is('{after}')")).first.click()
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
    return row.locator("output .terms b").text_content().split()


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

    def tab_to(target, key="Tab"):
        for _ in range(30):
            keyboard.press(key)
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail("Tab does not reach the element")

    keyboard.press("/")
    keyboard.insert_text("시가")
    row = page.locator(".row", has=page.locator(".word:text-is('시가')"))
    tab_to(row.locator("summary"))
    keyboard.press("Enter")
    tab_to(row.get_by_role("radio").first)
    keyboard.press("ArrowDown")
    rows = download(
        page, "LD file", tmp_path, lambda b: (tab_to(b, "Shift+Tab"), keyboard.press("Enter"))
    )
    assert kstem.Stemmer(ld=rows).analyze("시가")[0].reason.startswith("LD row")
    assert row.locator(".mine").text_content() == "changed"


def test_search_filters_and_sorting(page_of):
    page = page_of()
    everything = words(page)
    page.get_by_label("Sort by").select_option("word")
    assert words(page) == sorted(everything)
    page.locator("#overview summary").click()
    page.locator("#classes").get_by_role("button", name="noun-verb").click()
    assert set(page.locator(".badges > :last-child").all_text_contents()) == {"noun-verb"}
    page.locator("select[name=kind]").select_option("")
    page.locator("select[name=show]").select_option("stays")
    assert "시가" in words(page)
    assert len(words(page)) == page.locator(".row .warn").count() < len(everything)
    page.get_by_role("searchbox").fill("없는낱말")
    assert page.locator("#shown").text_content() == "No word matches."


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
    assert open_report("hello").locator("#shown").text_content() == "No word matches."


def reveal(page, word):
    page.get_by_role("searchbox").fill(word)
    return open_word(page, word)


def is_unchosen(page):
    return page.locator("header button:enabled").count() == page.locator(".chosen").count() == 0


@pytest.mark.parametrize("word", ["어린이집", "뀨릉칩", "국립중앙박물관"])
def test_undoing_a_cut_leaves_no_choice(open_report, word):
    page = open_report(f"{word}에서 {word}을")
    for button in reveal(page, word).locator(".cutter button").all():
        button.click()
        assert not is_unchosen(page)
        button.click()
        assert is_unchosen(page)


def test_the_cutter_cuts_where_the_terms_are_in_the_word(open_report):
    row = reveal(open_report("전라북도교육청에서"), "전라북도교육청")
    pressed = row.locator(".cutter [aria-pressed=true]")
    starts = [token.start for token in kstem.tokenize("전라북도교육청")[1:]]
    labels = [button.get_attribute("aria-label") for button in pressed.all()]
    assert labels == [f"Cut after {'전라북도교육청'[:start]}" for start in starts] != []


def test_a_cut_leaves_out_the_suffix_that_the_terms_left_out(open_report, tmp_path):
    page = open_report("국회의원님께 국회의원님")
    row = reveal(page, "국회의원님")
    row.get_by_label("Cut after 국회", exact=True).click()
    terms = kstem.Stemmer(ld=download(page, "LD file", tmp_path)).terms("국회의원님께")
    assert "".join(terms) == "국회의원"


@pytest.mark.parametrize(
    ("word", "places"),
    [("어린이집", (1,)), ("어린이집", (3,)), ("국회의원님", (2,)), ("전라북도교육청", (2, 4)),
     ("국립중앙박물관", ()), ("뀨릉칩", (2,))],
)  # fmt: skip
def test_the_gains_and_losses_shown_are_the_engines(open_report, tmp_path, word, places):
    page = open_report(f"{word}에서 {word}을")
    row = reveal(page, word)
    cut(row, *places)
    if word == "뀨릉칩":
        after = kstem.Stemmer(user_words=download(page, "dictionary", tmp_path))
    else:
        after = kstem.Stemmer(ld=download(page, "LD file", tmp_path))
    queries = {*kstem.index_terms(word), *after.index_terms(word)}
    was, will_be = (
        {q for q in queries if set(s.query_terms(q) or [""]) <= set(s.index_terms(word))}
        for s in (kstem, after)
    )
    for kind, expected in ((".gain", will_be - was), (".loss:not(.query)", was - will_be)):
        shown = "".join(row.locator(f"output {kind} b").all_text_contents())
        assert set(filter(None, shown.split(", "))) == expected


def test_a_reading_that_changes_the_words_own_search_is_warned_of(open_report, tmp_path):
    (rows := tmp_path / "rows.tsv").write_text("수도\tambiguous", "utf-8")
    row = reveal(open_report("수도 수도", "--ld", rows), "수도")
    choice = row.locator(".choice", has=row.page.locator(".terms:text-is('수')")).first
    assert choice.locator(".query").text_content() == "A search for 수도 will look for 수, not 수도"


def test_a_word_in_two_lists_takes_one_choice(open_report, tmp_path):
    (rows := tmp_path / "rows.tsv").write_text("뀨릉이\tambiguous", "utf-8")
    page = open_report("뀨릉이 뀨릉이에게 뀨릉이를", "--ld", rows)
    page.get_by_role("searchbox").fill("뀨릉이")
    ambiguous, unknown = page.locator(".row", has=page.locator(".word:text-is('뀨릉이')")).all()
    for row in (ambiguous, unknown):
        row.locator("summary").click()
        row.locator("input").first.check()
    assert page.locator("header button").all_text_contents() == [
        "Download LD file (0)",
        "Download dictionary (1)",
    ]
    assert ambiguous.locator(".mine").text_content() == "chosen in Unknown nouns"


def test_two_tabs_keep_each_others_choices(page_of):
    first = page_of()
    second = first.context.new_page()
    second.goto(first.url)
    reveal(first, "시가").get_by_role("radio").nth(1).check()
    reveal(second, "뀨릉칩").get_by_role("checkbox").check()
    first.get_by_role("button", name="Download dictionary (1)").wait_for()
    second.reload()
    second.get_by_role("searchbox").fill("")
    second.get_by_label("Ambiguous words").check()
    second.locator("select[name=show]").select_option("chosen")
    assert words(second) == ["시가", "뀨릉칩"]


def test_failing_storage_is_said_and_loses_no_choice(page_of, tmp_path):
    page = page_of()
    assert page.locator("#unsaved").is_hidden()
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    open_word(page, "시가").get_by_role("radio").nth(1).check()
    assert page.locator("#unsaved").is_visible()
    assert "시가" in download(page, "LD file", tmp_path).read_text("utf-8")


def test_after_back_the_filters_and_the_list_agree(page_of, tmp_path):
    page = page_of()
    page.get_by_role("searchbox").fill("뀨릉")
    page.get_by_label("Unknown nouns").check()
    open_word(page, "뀨릉칩").get_by_role("checkbox").check()
    listed = words(page)
    (other := tmp_path / "other.html").write_text("<!doctype html><title>other</title>")
    page.goto(other.as_uri())
    page.evaluate("history.back()")
    page.locator(".chosen").wait_for()
    assert page.get_by_role("searchbox").input_value() == "뀨릉"
    assert page.get_by_label("Unknown nouns").is_checked()
    assert words(page) == listed


def test_the_command_names_only_what_was_downloaded(page_of, tmp_path):
    page = page_of()
    open_word(page, "시가").get_by_role("radio").nth(1).check()
    assert "kstem-ld.tsv" not in page.locator("header").inner_text()
    rows = download(page, "LD file", tmp_path)
    assert page.locator("#command code").text_content() == f"--ld {rows.name}"
    reveal(page, "뀨릉칩").get_by_role("checkbox").check()
    assert "not downloaded yet" in page.locator("#command").text_content()


def test_words_and_downloads_are_within_reach(page_of):
    page = page_of(viewport={"width": 1280, "height": 800})
    assert page.locator(".row").nth(4).bounding_box()["y"] < 600
    open_word(page, "시가").get_by_role("radio").nth(1).check()
    page.reload()
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "download-ld"


def test_no_row_offers_a_thing_or_itself(open_report, tmp_path):
    (rows := tmp_path / "rows.tsv").write_text("하나\tambiguous\n불과\tambiguous", "utf-8")
    page = open_report(TEXT + " 하나 불과 그때 도로 내일", "--ld", rows)
    gists = [gist.split(" or ") for gist in page.locator(".gist").all_text_contents()]
    assert len(gists) > 5
    assert all(winner != rival for winner, rival in gists)


def test_the_pages_own_words_are_defined(page_of):
    defined = page_of().locator("#glossary dt").all_text_contents()
    assert {"LD row", "Cost", "Doubt", "Damage", "NNG", "JKS"} <= set(defined)
