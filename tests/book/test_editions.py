import re
import subprocess
from pathlib import Path

import pikepdf
import pytest
from books import BOOK, book, page_texts, propped, stated_values, write
from PIL import Image

from solutionbook.book.exports import pdf

# Of the theory question, the propped cantilever with w = 11 and L = 5, and the simple beam.
ANSWERS = ("superfluous", "34.38", "20.6", "45.75")
MARKUP = r"<script>x</script> #panic() \input{x} {{ 7*7 }} $a$ // ]]> & %"


def bookmarks(path):
    def walk(items, depth):
        for item in items:
            yield depth, item.title, pikepdf.Page(item.destination[0]).index + 1
            yield from walk(item.children, depth + 1)

    with pikepdf.open(path) as opened:
        return list(walk(opened.open_outline().root, 0))


def assert_bound(path):
    """Folios, contents, links and bookmarks all agree with where the headings are."""
    pages = page_texts(path)
    assert [text.splitlines()[-1] for text in pages] == [str(number) for number in range(1, len(pages) + 1)]
    listed = re.findall(r"(?m)^((?:Problem|Question) \d+) .* (\d+)$", "\n".join(pages[:1]))
    assert [name for name, _ in listed] == ["Question 1", "Problem 2", "Problem 3"]
    assert all(re.search(rf"(?m)^{name}\b", pages[int(page) - 1]) for name, page in listed)
    marks = bookmarks(path)
    assert [title for depth, title, _ in marks if depth == 0] == ["Contents", "Theory", "Beams"]
    assert all(title.partition(".")[0] in pages[page - 1] for depth, title, page in marks if depth == 1)
    with pikepdf.open(path) as opened:
        linked = {pikepdf.Page(link.Dest[0]).index + 1 for link in opened.pages[0].Annots}
    assert linked == {int(page) for _, page in listed}
    return marks


@pytest.mark.parametrize("edition", ["questions", "key", "solutions"])
def test_a_pdf_set_in_several_runs_is_one_book(edition, monkeypatch):
    monkeypatch.setitem(pdf.RUN, "typst", 100)
    book("week.yaml", "--variants", 2, "--edition", edition, "-o", "out.pdf")
    marks = assert_bound("out.pdf")
    assert "Problem 2, variant 2. Propped cantilever" in [title for _, title, _ in marks]
    assert any(depth == 2 for depth, _, _ in marks) == (edition == "solutions")


def test_weasyprint_binds_a_book_too_and_takes_a_stylesheet(pango):
    style = write("own.css", ".solutionbook .entry-title::after { content: ' (set work)'; }")
    book("week.yaml", "--edition", "key", "--engine", "weasyprint", "--css", style, "-o", "out.pdf")
    assert_bound("out.pdf")
    assert "(set work)" in page_texts("out.pdf")[1]


def test_long_contents_allow_for_their_own_pages():
    write("long.yaml", "problems:\n" + "".join(f"- {{question: Why {n}, answer: So}}\n" for n in range(1, 91)))
    book("long.yaml", "-o", "out.pdf")
    pages = page_texts("out.pdf")
    listed = re.findall(r"(?m)^(Question \d+) Why .* (\d+)$", "\n".join(pages[:3]))
    assert len(listed) == 90
    assert int(listed[0][1]) > 2
    assert all(name in pages[int(page) - 1].splitlines() for name, page in listed)


@pytest.mark.parametrize("ending", ["pdf", "html", "tex", "json", "csv"])
def test_only_the_question_edition_holds_no_answer(ending):
    def contents(edition):
        book("week.yaml", "--edition", edition, "-o", f"{edition}/out.{ending}")
        files = [file for file in Path(edition).rglob("*") if file.is_file()]
        texts = ("\n".join(page_texts(file)) if file.suffix == ".pdf" else file.read_text("utf-8") for file in files)
        text = re.sub(r"base64,[\w+/=]+|<(path|poly\w+|circle|text|tspan|svg) [^>]*>", "", "".join(texts))
        return text.replace("34.375", "34.38")

    questions, key = contents("questions"), contents("key")
    assert "Simple beam" in questions
    assert [answer for answer in ANSWERS if answer in key] == list(ANSWERS)
    assert [answer for answer in ANSWERS if answer in questions] == []


def test_the_html_contents_lead_to_each_variant(chromium, folder):
    book("week.yaml", "--variants", 2, "-o", "out.html")
    chromium.goto((folder / "out.html").as_uri())
    chromium.get_by_role("link", name="Problem 2, variant 2").click()
    assert "Problem 2, variant 2. Propped cantilever" in chromium.locator(":target h3").inner_text()
    assert chromium.evaluate("[...document.links].every(link => document.querySelector(link.hash))")


def test_latex_compiles_with_each_variants_answer(pdflatex):
    write("week.yaml", BOOK.replace("Week 4", f"'{MARKUP}'").replace("Beams", f"'{MARKUP}'"))
    book("week.yaml", "--variants", 2, "-o", "tex/week 4.tex")
    for _ in range(2):
        command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "week 4.tex"]
        run = subprocess.run(command, cwd="tex", capture_output=True, text=True, errors="replace")
        assert run.returncode == 0, run.stdout[-1500:]
    contents, *pages = page_texts("tex/week 4.pdf")
    assert "??" not in contents
    assert r"#panic() \input{x}" in contents
    _, *variants = "\n".join(pages).partition("Problem 3")[0].split("Problem 2, variant")
    assert len(variants) == 2
    for text in variants:
        printed = [float(number) for number in re.findall(r"\d+\.?\d*", text.rpartition("Answers")[2])]
        assert pytest.approx(propped(*stated_values(text))["Ry_B"], rel=1e-3) in printed


def test_an_authors_text_is_printed_as_typed(chromium, folder):
    keys = "title", "course", "institution", "instructions"
    item = ", ".join(f"{key}: '{MARKUP}'" for key in ("question", "answer", "source", "title"))
    part = f"parts: [{{title: '{MARKUP}', instructions: '{MARKUP}', problems: [{{{item}}}]}}]"
    write("odd.yaml", "".join(f"{key}: '{MARKUP}'\n" for key in keys) + part)
    book("odd.yaml", "-o", "out.pdf")
    book("odd.yaml", "-o", "out.html")
    chromium.goto((folder / "out.html").as_uri())
    assert chromium.inner_text("main").count(MARKUP) == 12
    assert "".join("".join(page_texts("out.pdf")).split()).count(MARKUP.replace(" ", "")) == 12


def test_an_instructors_look():
    Image.new("RGB", (40, 20), "navy").save("bank/crest.png")
    write("week.yaml", BOOK + "logo: bank/crest.png\n")
    Path("own/typst").mkdir(parents=True)
    write("own/typst/book-folios.typ", "#set page(footer: [Do not copy])\n#for _ in range({{ count }}) { page[] }")
    options = "--edition", "key", "--paper", "letter", "--heading", "Autumn term", "--templates", "own"
    book("week.yaml", *options, "-o", "out.pdf")
    pages = page_texts("out.pdf")
    assert "Harbour College · Autumn term" in pages[0]
    assert all("Autumn term" in page and "Do not copy" in page for page in pages)
    with pikepdf.open("out.pdf") as opened:
        assert {(page.mediabox[2], page.mediabox[3]) for page in opened.pages} == {(612, 792)}
        assert any(thing.get("/Subtype") == "/Image" for thing in opened.pages[0].Resources.XObject.values())


def test_a_faulty_template_stops_the_book_and_is_named():
    Path("own/html").mkdir(parents=True)
    write("own/html/book.html", "{{ book.__class__.__mro__ }}")
    assert "book.html, line 1" in book("week.yaml", "--templates", "own", "-o", "out.html", status=2).stderr
    assert not Path("out.html").exists()


def test_a_latex_paper_keeps_no_figure_of_the_solutions_that_it_replaces():
    book("bank/simple.yaml", "-o", "out.tex")
    write("out-figures/mine.pdf", "the author's own")
    book("bank/simple.yaml", "--edition", "questions", "-o", "out.tex")
    assert sorted(file.name.split("-", 1)[-1] for file in Path("out-figures").iterdir()) == [
        "mine.pdf", "questions-figure-1.pdf"
    ]  # fmt: skip


def test_a_page_that_goes_on_with_a_solution_is_headed_by_its_problem():
    book("bank/propped.yaml", "--variants", 2, "-o", "out.pdf")
    heads = [text.splitlines()[0].removesuffix(" Worked solutions") for text in page_texts("out.pdf")[1:]]
    assert list(dict.fromkeys(heads)) == ["Propped", *(f"Problem 1, variant {n}. Propped cantilever" for n in (1, 2))]
