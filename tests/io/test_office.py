"""Office documents, all made here: by their usual libraries, or else from their specifications."""

import io
import json
import runpy
import struct
import zipfile
import zlib
from pathlib import Path

import docx
import pptx
import pytest
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from hypothesis import given, settings
from hypothesis import strategies as st
from reportlab.pdfbase import cidfonts, pdfmetrics
from reportlab.pdfgen.canvas import Canvas

import kstem
from kstem._cli.main import main
from kstem._io.office import read_document

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
BOX = "<w:txbxContent><w:p><w:r><w:t>글상자</w:t></w:r></w:p></w:txbxContent>"
WHOLE = "연차 휴가는 15일\n글상자\n이름 부서\n김민수 영업팀\n각주"


def saved(document):
    document.save(file := io.BytesIO())
    return file.getvalue()


def make_docx():
    document = docx.Document()
    paragraph = document.add_paragraph("연차\t휴")
    for xml in (
        f"<w:r {WORD}><Choice>{BOX}</Choice><Fallback>{BOX}</Fallback></w:r>",
        f"<w:del {WORD}><w:r><w:delText>지운 글</w:delText></w:r></w:del>",
    ):
        paragraph._p.append(parse_xml(xml))
    paragraph.add_run("가는 15일")
    for cell, text in zip(document.add_table(2, 2)._cells, WHOLE.split()[4:8], strict=True):
        cell.text = text
    notes = f"<w:footnotes {WORD}><w:p><w:r><w:t>각주</w:t></w:r></w:p></w:footnotes>".encode()
    part = Part(PackURI("/word/footnotes.xml"), "application/xml", notes, document.part.package)
    document.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    return saved(document)


def make_pptx():
    deck = pptx.Presentation()
    slide, _ = (deck.slides.add_slide(deck.slide_layouts[5]) for _ in range(2))
    slide.shapes.title.text = "영업 계획"
    slide.shapes.add_group_shape().shapes.add_textbox(0, 0, 9, 9).text = "글상자"
    table = slide.shapes.add_table(1, 2, 0, 0, 9, 9).table
    table.cell(0, 0).text, table.cell(0, 1).text = "매출", "목표"
    slide.notes_slide.notes_text_frame.text = "발표 메모"
    order = deck.slides._sldIdLst
    order.append(order[0])  # slide1.xml is shown second
    return saved(deck)


def make_pdf(*pages, password=None):
    pdfmetrics.registerFont(cidfonts.UnicodeCIDFont("HYSMyeongJo-Medium"))
    canvas = Canvas(file := io.BytesIO(), encrypt=password)
    for lines in pages:
        canvas.setFont("HYSMyeongJo-Medium", 10)
        for number, line in enumerate(lines):
            if line.startswith("메모"):
                canvas.textAnnotation(line, Rect=(0, 0, 9, 9))
            else:
                canvas.drawString(20, 800 - 20 * number, line)
        canvas.rect(5, 5, 9, 9)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def make_hwpx(**others):
    def p(*inner):
        runs = (each if each.startswith("<") else f"<hp:t>{each}</hp:t>" for each in inner)
        return f"<hp:p><hp:run>{''.join(runs)}</hp:run></hp:p>"

    def row(*cells):
        return f"<hp:tr>{''.join(f'<hp:tc>{p(cell)}</hp:tc>' for cell in cells)}</hp:tr>"

    first = p("연차<hp:tab/>휴", f"<hp:drawText>{p('글상자')}</hp:drawText>", "가는 15일")
    table = p(f"<hp:tbl>{row('이름', '부서')}{row('김민수', '영업팀')}</hp:tbl>")
    sections = {2: first + table, 10: p(f"<hp:footNote>{p('각주')}</hp:footNote>")}
    members = {f"Contents/section{n}.xml": f"<sec>{xml}</sec>" for n, xml in sections.items()}
    return zipped(members | others)


def ole(header, folder, section):
    """A compound file with FileHeader and one section, each too long for the mini stream."""
    streams = [
        each.ljust(max(4096, -(-len(each) // 512) * 512), b"\0") for each in (header, section)
    ]
    table, starts = [-3, -2], []
    for stream in streams:
        starts.append(len(table))
        table += [*range(len(table) + 1, len(table) + len(stream) // 512), -2]

    def entry(name, kind, right, child, start=-2, size=0):
        name = f"{name}\0".encode("utf-16-le")
        return struct.pack(
            "<64sHBB3i36xiQ", name, len(name), kind, 1, -1, right, child, start, size
        )

    fields = (0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108)
    return b"".join([
        bytes.fromhex("d0cf11e0a1b11ae1"), struct.pack("<16x5H6x118i", *fields),
        struct.pack("<128i", *table, *[-1] * (128 - len(table))),
        entry("Root Entry", 5, -1, 1), entry(folder, 1, 2, 3),
        entry("FileHeader", 2, -1, -1, starts[0], len(streams[0])),
        entry("Section0", 2, -1, -1, starts[1], len(streams[1])), *streams,
    ])  # fmt: skip


def make_hwp(flags=1, body=None):
    def record(tag, depth, content=b""):
        return struct.pack("<I", tag | depth << 10 | len(content) << 20) + content

    def paragraph(depth, text):
        return record(66, depth) + record(67, depth + 1, f"{text}\r".encode("utf-16-le"))

    def control(code):  # whose data looks like text
        return f"{code}자료\r\0자료{code}"

    cells = (
        record(72, 2, struct.pack("<8xHH", n % 2, n // 2)) + paragraph(2, text)
        for n, text in enumerate(WHOLE.split()[4:8])
    )
    body = body or b"".join([
        paragraph(0, f"연차{control(chr(9))}휴{control(chr(11))}가는\x1f15일"),
        record(71, 1), paragraph(3, "글상자"),
        record(71, 1), record(77, 2), *cells,
        record(71, 1), record(72, 2), paragraph(2, "각주"),
    ])  # fmt: skip
    section = zlib.compress(body, wbits=-15)
    if flags & 4:
        # From the seed 0, rand() gives 38, 7719, 21238, 2437, 8855 and 11797.
        mask = bytes([38] * 8 + [246] * 6 + [151] * 6)
        key = bytes(range(16))
        masked = bytes(4) + bytes(a ^ b for a, b in zip(key, mask[4:], strict=True))
        encryptor = Cipher(algorithms.AES(key), modes.ECB()).encryptor()
        section = record(28, 0, masked.ljust(256)) + encryptor.update(section + bytes(16))
    header = b"HWP Document File".ljust(32, b"\0") + struct.pack("<II", 0x05000300, flags)
    return ole(header, "ViewText" if flags & 4 else "BodyText", section)


@pytest.fixture(scope="module")
def files():
    pdf = make_pdf(["표지"], [], ["출장 경비 규정", "메모 확인"])
    made = {"docx": make_docx(), "pptx": make_pptx(), "hwpx": make_hwpx(), "hwp": make_hwp()}
    return made | {"pdf": pdf}


@pytest.fixture
def read(tmp_path):
    def read(format, content):
        (path := tmp_path / f"a.{format}").write_bytes(content)
        return read_document(path, format)

    return read


@pytest.mark.parametrize("format", ["docx", "hwpx", "hwp"])
def test_a_document_gives_its_tables_text_boxes_and_notes_once_each(read, files, format):
    assert [part.text for part in read(format, files[format])] == [WHOLE]


def test_hwp_for_distribution_and_under_the_other_suffix(read, files):
    for format, content in [("hwp", make_hwp(5)), ("hwp", files["hwpx"]), ("hwpx", files["hwp"])]:
        assert read(format, content)[0].text == WHOLE


def test_slides_and_pages_have_the_numbers_that_a_reader_sees(read, files):
    assert read("pptx", files["pptx"]) == [("글상자\n매출 목표\n발표 메모", "영업 계획", None, 2)]
    pages = [(part.page, part.text) for part in read("pdf", files["pdf"])]
    assert pages == [(1, "표지"), (3, "출장 경비 규정\n메모 확인")]


def test_a_word_that_a_pdf_wraps_is_whole_again(read):
    line = "모든 직원은 " * 6
    (page,) = read("pdf", make_pdf(["제목", line, f"{line}연차휴", "가를 쓴다", "끝"]))
    assert page.text == f"제목\n{line}{line}연차휴가를 쓴다\n끝"


BAD = {
    "locked.pdf": (lambda: make_pdf(["글"], password="x"), "locked with a password"),
    "scan.pdf": (lambda: make_pdf([]), "only images"),
    "cut.pdf": (lambda: make_pdf(["글"])[:300], "damaged"),
    "locked.hwp": (lambda: make_hwp(3), "locked with a password"),
    "early.hwp": (lambda: b"HWP Document File V3.00 ", "HWP 3"),
    "locked.hwpx": (
        lambda: make_hwpx(**{"META-INF/manifest.xml": "<m><odf:encryption-data/></m>"}),
        "locked with a password",
    ),
    "locked.docx": (make_hwp, "locked with a password"),
    "cut.docx": (lambda: make_docx()[:900], "damaged"),
    "empty.pptx": (lambda: b"", "empty"),
    "cut.xlsx": (lambda: b"PK", "damaged"),
    "huge.hwp": (lambda: make_hwp(body=bytes(2_000_000)), "unpacks to over 1,000,000 bytes"),
    "huge.hwpx": (lambda: make_hwpx(**{"a.xml": " " * 2_000_000}), "unpacks to over"),
    "entities.docx": (
        lambda: zipped({"word/document.xml": '<!DOCTYPE d [<!ENTITY a "b">]><d/>'}),
        "declares entities",
    ),
}


@pytest.fixture
def folder(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("docs").mkdir()
    for format, content in files.items():
        Path(f"docs/문서.{format.upper()}").write_bytes(content)
    return "docs"


def test_each_bad_file_is_named_with_its_cause_and_the_rest_is_indexed(folder, monkeypatch, capsys):
    monkeypatch.setattr("kstem._io.office.parts.MAX_UNPACKED_BYTES", 1_000_000)
    for name, (make, _) in BAD.items():
        Path(folder, name).write_bytes(make())
    for command in (["index", folder, "--to", "ix"], ["stem", "-i", folder]):
        assert main(command) == 0
        warnings = capsys.readouterr().err.splitlines()
        assert len(warnings) == len(BAD)
        for name, (_, cause) in BAD.items():
            assert any(f"{name}: " in line and cause in line for line in warnings), name
    assert kstem.Index("ix").search("김민수").total == 3
    assert main(["index", f"{folder}/scan.pdf", "--to", "ix"]) == 1


def test_a_hit_names_its_page_or_slide(folder, capsys):
    assert main(["index", folder, "--to", "ix"]) == main(["search", "ix", "경비 매출"]) == 0
    printed = capsys.readouterr().out
    assert "문서.PDF, page 3, score" in printed
    assert "문서.PPTX, slide 2, score" in printed
    assert kstem.Index("ix").search("문서").total == 5


def test_other_commands_read_them_too(folder, capsys):
    assert main(["stem", "-i", f"{folder}/문서.PDF", "--keep", "page", "--format", "jsonl"]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[0]) == {"page": 1, "terms": ["표지"]}
    assert main(["tag", "-i", f"{folder}/문서.HWP"]) == 0
    assert "연차/NNG" in capsys.readouterr().out
    assert kstem.audit(Path(folder)).to_dict()["format"]


@settings(max_examples=60)
@given(
    st.sampled_from(["hwp", "hwpx", "pdf"]), st.floats(0, 0.999), st.binary(min_size=1, max_size=8)
)
def test_damage_gives_text_or_a_clear_error(files, tmp_path_factory, format, place, noise):
    content, at = files[format], int(place * len(files[format]))
    path = tmp_path_factory.getbasetemp() / f"damaged.{format}"
    path.write_bytes(content[:at] + noise + content[at + len(noise) :])
    try:
        assert read_document(path, format)
    except kstem.InputError as error:
        assert error.source == str(path)


def test_the_example_goes_from_a_folder_to_passages(folder, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["", folder, "출장 경비는?"])
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / "office_search.py"))
    assert capsys.readouterr().out.endswith("문서.PDF\t3\t출장 경비 규정 메모 확인\n")
