"""`kstem site` on real MkDocs and VitePress output, and its search box in Chromium."""

import gzip
import json
import re
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

pytestmark = pytest.mark.js

SOURCES = Path(__file__).parent / "site"
MKDOCS = """site_name: 동네
theme: {name: mkdocs, highlightjs: false}
markdown_extensions:
  - toc:
      permalink: true
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode
"""


@pytest.fixture(scope="module")
def sites(project, kstem_site, serve):
    """The address of a server that has each generator's site under a path of its own."""
    served = project / "served"
    shutil.copytree(SOURCES, project / "mkdocs/docs")
    (project / "mkdocs/mkdocs.yml").write_text(MKDOCS, "utf-8")
    mkdocs = [sys.executable, "-m", "mkdocs", "build", "-qd", served / "mkdocs"]
    subprocess.run(mkdocs, cwd=project / "mkdocs", check=True)
    shutil.copytree(SOURCES, project / "vitepress")
    vitepress = [project / "node_modules/vitepress/bin/vitepress.js", "build", "--base=/vitepress/"]
    subprocess.run(
        [*vitepress, "--outDir", served / "vitepress"], cwd=project / "vitepress", check=True
    )
    (served / "many").mkdir()
    sections = "".join(f'<h2 id="s{n}">김치 {n}</h2><p>{"버스 " * 999}' for n in range(25))
    (served / "many/index.html").write_text(
        f"<meta charset=utf-8><kstem-search></kstem-search>{sections}", "utf-8"
    )
    for site in served.iterdir():
        assert kstem_site(site, "--inject").returncode == 0
    with serve(served) as address:
        yield address


def opened(page, address):
    page.goto(address)
    page.locator("kstem-search").get_by_role("button", name="검색").click()
    return page.locator("kstem-search").get_by_role("combobox")


@pytest.mark.parametrize("generator", ["mkdocs", "vitepress"])
def test_from_a_closed_box_to_the_heading_by_keyboard(sites, new_page, expect, generator):
    (page := new_page()).goto(f"{sites}/{generator}/", wait_until="networkidle")
    assert [url.split("/")[-1] for url in page.requested if "/kstem/" in url] == ["search.js"]
    page.keyboard.press("Control+k")
    box = page.locator("kstem-search")
    page.keyboard.type("np")  # which MkDocs takes for the next and the previous page
    expect(box.get_by_role("status")).to_have_text("“np”에 대한 결과가 없습니다.")
    box.get_by_role("combobox").fill("회원증을 빌렸다")
    expect(box.locator(".title")).to_have_text(["도서관 이용 › 책 빌리기"])
    expect(box.locator(".snippet mark")).to_have_text(["회원증", "빌릴"])
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile(f"/{generator}/guide/library"))
    expect(page.locator("h2:target")).to_contain_text("책 빌리기")
    assert page.locator("kstem-search").count() == 1


@pytest.mark.parametrize(
    ("stages", "heading"),
    [
        (
            "도 돗 도서 도석 도서고 도서과 도서관 도서관ㅇ 도서관에 도서관엣 도서관에서",
            "도서관 이용",
        ),
        ("정보 정복 정보거 정보검 정보검ㅅ 정보검새 정보검색 정보검색으 정보검색을", "책 빌리기"),
        ("연ㅊ 연체 연첼 연체료 연체룍 연체료가", "연체료"),
    ],
)
def test_every_stage_of_a_composition_finds_the_section(sites, new_page, expect, stages, heading):
    opened(page := new_page(), f"{sites}/mkdocs/")
    method = page.context.new_cdp_session(page)
    for text in stages.split():
        page.get_by_role("listbox", include_hidden=True).evaluate("list => list.replaceChildren()")
        caret = {"selectionStart": len(text), "selectionEnd": len(text)}
        method.send("Input.imeSetComposition", {"text": text, **caret})
        expect(page.locator(".title", has_text=re.compile(f"{heading}$")), text).to_have_count(1)


def test_a_word_of_the_title_narrows_but_finds_no_section_alone(sites, new_page, expect):
    field = opened(page := new_page(), f"{sites}/mkdocs/")
    field.fill("도서관 반납")
    expect(page.locator(".title")).to_have_text(["도서관 이용 › 연체료"])
    field.fill("도서관")
    expect(page.locator(".title")).to_have_text(["도서관 이용"])


def test_arrows_roles_more_results_and_escape(sites, new_page, expect):
    field = opened(page := new_page(), f"{sites}/many/")
    expect(field).to_have_attribute("aria-expanded", "false")
    field.fill("김치를")
    expect(page.get_by_role("status")).to_have_text("“김치를” 결과 25개")
    page.keyboard.press("ArrowUp")
    expect(field).to_have_attribute("aria-activedescendant", "hit-9")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("option")).to_have_count(20)
    expect(page.get_by_role("option", selected=True)).to_have_id("hit-10")
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="검색")).to_be_focused()


def test_text_stays_text_on_a_dark_phone(sites, new_page, expect):
    page = new_page(viewport={"width": 390, "height": 700}, color_scheme="dark")
    opened(page, f"{sites}/vitepress/").fill("<img src=x onerror=alert(1)>")
    dialog = page.get_by_role("dialog")
    expect(dialog.locator(".snippet")).to_contain_text("<img src=x onerror=alert(1)>")
    assert dialog.locator("img").count() == 0
    expect(dialog).to_have_css("background-color", "rgb(27, 31, 38)")
    assert dialog.evaluate("box => box.scrollWidth <= box.clientWidth && box.offsetWidth <= 390")
    page.evaluate("document.documentElement.classList.remove('dark')")
    expect(dialog).to_have_css("background-color", "rgb(255, 255, 255)")


def test_loading_shows_progress_and_a_failure_can_be_retried(sites, new_page, expect):
    page, waiting = new_page(), []
    page.context.route("**/dictionary-*", lambda route: waiting.append(route), times=1)
    opened(page, f"{sites}/mkdocs/").fill("연체료")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"0\.\d"))
    waiting[0].fulfill(status=503)
    expect(page.locator("kstem-search").get_by_role("status")).to_contain_text("503")
    page.get_by_role("button", name="다시 시도").click()
    expect(page.get_by_role("option")).to_have_count(1)
    expect(page.get_by_role("progressbar")).to_have_count(0)


def passages(site):
    files = site.glob("kstem/passages-*")
    return [
        list(row.values())
        for path in files
        for row in json.loads(gzip.decompress(path.read_bytes()))
    ]


def test_what_is_read_of_a_page(kstem_site, tmp_path):
    (tmp_path / "글 #1.html").write_text(
        """<title>제목</title><header>머리말</header><nav>차례</nav><script>코드</script>
        <p>첫<b>머리</b><p>둘째&nbsp;줄<section id="a b"><h2>하나<a class="headerlink">¶</a></h2>
        <table><td>칸<td>옆</table></section><h3>고리 없음</h3><h2><a name="b"></a>둘</h2>
        <p hidden>숨김<p data-kstem-ignore>뺌<p>끝""",
        "utf-8",
    )
    (tmp_path / "404.html").write_text("<p>없는 쪽", "utf-8")
    (tmp_path / "private.html").write_text("<meta name=robots content=noindex><p>비밀", "utf-8")
    assert "3 sections of 1 page" in kstem_site(tmp_path).stdout
    url = "%EA%B8%80%20%231.html"
    assert passages(tmp_path) == [
        [url, "제목", "", "첫머리 둘째 줄"],
        [f"{url}#a%20b", "제목", "하나", "칸 옆 고리 없음"],
        [f"{url}#b", "제목", "둘", "끝"],
    ]


def test_encodings_a_bad_page_and_a_second_run(kstem_site, tmp_path):
    html = "<title>똠방</title>\r\n<body><p>학교</body>"
    encodings = ["cp949", "utf-16", "utf-8-sig"]
    for encoding in encodings:
        (tmp_path / f"{encoding}.html").write_bytes(html.encode(encoding))
    (tmp_path / "nfd.html").write_text(unicodedata.normalize("NFD", html), "utf-8")
    (tmp_path / "bad.html").write_bytes(b"\x80\xff\xff")
    assert "bad.html: not UTF-8" in kstem_site(tmp_path, "--inject").stderr
    assert [row[1:] for row in passages(tmp_path)] == [["똠방", "", "학교"]] * 4
    (tmp_path / "nfd.html").unlink()
    (tmp_path / "stop.txt").write_bytes("학교\r\n".encode("cp949"))
    assert not kstem_site(tmp_path, "--inject", "--stop-words", tmp_path / "stop.txt").returncode
    assert len(passages(tmp_path)) == 3
    (index,) = tmp_path.glob("kstem/index-*")
    assert "ㅎㅏㄱㄱㅛ" not in gzip.decompress(index.read_bytes()).decode()
    tagged = html.replace("</body>", '<script src="kstem/search.js" defer></script></body>')
    for encoding in encodings:
        assert (tmp_path / f"{encoding}.html").read_bytes() == tagged.encode(encoding)


def test_wrong_arguments_are_named(kstem_site, tmp_path):
    (tmp_path / "rules.txt").write_text("노트북, 랩탑\n가방 =>", "utf-8")
    for arguments, message in [
        ([tmp_path, "--synonyms", tmp_path / "rules.txt"], "rules.txt:2"),
        ([tmp_path / "gone"], "not a folder"),
        ([tmp_path], "no HTML page"),
        ([tmp_path, "--synonyms", "gone.txt"], "gone.txt"),
        ([tmp_path, "--colour"], "--colour"),
    ]:
        done = kstem_site(*arguments)
        assert (done.returncode, message in done.stderr, "  at " in done.stderr) == (1, True, False)
    assert not (tmp_path / "kstem").exists()
