"""Whole solutions as they fall on the page, one for each method, and the ways in which a page is filled."""

import io
import re
from functools import cache
from itertools import pairwise

import pdfplumber
import pytest
from figures.inspection import faults
from render.specimens import report_of
from render.test_pages import assert_within_margins, text_of, typst_pages

from solutionbook.catalogue import METHOD_NAMES
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem, read_problem_text
from solutionbook.render.formats import typst_pdf
from solutionbook.render.layout import displays, sheet, tables
from solutionbook.render.look import PLAIN
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Equation, Table, Text, add, given, letter
from solutionbook.trace.printing.printer import Printer

TOP, FOOT = 66, 782  # of the text on A4
EXAMPLES = {
    "indeterminacy": "count-a-hinged-frame",
    "equilibrium": "roof-truss-by-joints",
    "flexibility": "inclined-beam-on-a-strut",
    "flexibility-matrix": "cross-braced-panel",
    "stiffness": "two-spans-by-stiffness",
    "slope-deflection": "portal-with-inclined-leg",
    "moment-distribution": "two-spans",
    "kani": "sway-portal-with-overhang",
    "two-cycle": "substitute-frame",
    "portal": "portal-method",
    "cantilever": "cantilever-method",
    "three-moment": "sinking-support",
    "column-analogy": "portal-central-load",
    "least-work": "two-hinged-portal",
    "unit-load": "truss-deflection",
    "conjugate-beam": "overhanging-beam",
    "moment-area": "cantilever-with-a-stiff-root",
    "standard-cases": "simple-beam-off-centre-load",
    "sections": "k-truss-by-sections",
    "tension-coefficients": "wall-bracket-by-tension-coefficients",
    "double-integration": "beam-with-a-part-load",
    "plastic-collapse": "two-bay-collapse",
    "influence-line": "influence-lines-of-a-hinged-beam",
    "muller-breslau": "influence-lines-of-two-spans",
    "moving-load": "lorry-on-a-simple-span",
}


@cache
def solved(method):
    return solve_problem(read_problem(PROBLEMS / f"{EXAMPLES[method]}.yaml"), [method])


def pages_of(source):
    return pdfplumber.open(io.BytesIO(typst_pdf.compiled(source))).pages


def lowest_ink(page):
    return max(item["bottom"] for item in (*page.chars, *page.lines, *page.curves) if item["top"] < FOOT + 8)


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_a_solution_pages_like_a_book(method):
    pages = pages_of(typst_pdf.source(solved(method)))
    assert_within_margins(pages)
    for page in pages[:-1]:
        assert FOOT - lowest_ink(page) < 0.4 * (FOOT - TOP), page.page_number
        headings = [c["bottom"] for c in page.chars if round(c["size"], 1) == 11.5]
        assert lowest_ink(page) - max(headings, default=0) > 30, page.page_number
    # The signs inside diagrams are smaller than any table's figures.
    working = [page.filter(lambda item: item.get("size", 0) > 9.1) for page in pages]
    text = "\n".join(page.extract_text(use_text_flow=True) for page in working)
    assert re.findall(r"−0(?:\.0+)?(?![\d.])|\+ ?−", text) == []
    assert "Checks" in text_of(pages[-1]).splitlines()


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_no_labels_collide_in_a_solution(method):
    whole = sheet.sheet(solved(method))
    pieces = [*whole.question, *(piece for chapter in whole.chapters for it in chapter.sections for piece in it.pieces)]
    scenes = [scene for piece in pieces if piece.kind == "picture" for scene in piece.scenes()]
    assert scenes
    assert [(scene.title, fault) for scene in scenes for fault in faults(scene)] == []


def set_out(*blocks):
    """The words on each page, and the height of the figure."""
    style = typst_pdf.document("typst/style.typ", PLAIN, title="", running="-")
    pages = pages_of(f"{style}\n#set page(header: none, footer: none)\n#show: paged\n" + "\n".join(blocks))
    (height,) = [image["height"] for page in pages for image in page.curves + page.rects]
    return [text_of(page).split() for page in pages], height


def block(word, height):
    return f"#block(height: {height}pt, breakable: false)[{word}]"


def figure(height):
    svg = f"<svg xmlns='http://www.w3.org/2000/svg' width='99pt' height='{height}pt' viewBox='0 0 99 {height}'>"
    drawing = f"image(bytes(\"{svg}<rect width='99' height='{height}'/></svg>\"), format: \"svg\", width: 99pt)"
    return f"#picture({drawing}, [figure], height: {height}pt, least: 0.8)"


def test_a_figure_shrinks_into_the_room_that_is_left():
    words, height = set_out(block("first", 420), figure(300), block("last", 500))
    assert words == [["first", "figure"], ["last"]]
    assert 240 <= height < 296


def test_a_figure_too_tall_to_shrink_lets_the_rest_of_its_step_past():
    heading = "#section(1, none)[next]"
    words, height = set_out(block("first", 500), figure(300), block("rest", 90), heading, block("last", 90))
    assert words == [["first", "rest"], ["figure", "next", "last"]]
    assert height == pytest.approx(300)


def test_a_nearly_empty_last_page_is_pulled_back():
    words, _ = set_out(figure(200), block("first", 470), block("last", 30))
    assert words == [["figure", "first", "last"]]


@pytest.mark.parametrize("filler", range(34, 42))
def test_no_displayed_line_is_parted_from_its_group(filler):
    def write(work):
        work.add(*[Text(("Filler.",))] * filler)
        for i in range(5):
            work.line(f"Q_{i}", given(None, 70 + i) * 2)
        work.add(*[Text(("Filler.",))] * 25)

    counts = [len(re.findall(r"7\d ?×", text_of(page))) for page in pages_of(typst_pdf.source(report_of(write)))]
    assert sum(counts) == 5 and 1 not in counts


@pytest.mark.parametrize("filler", [*range(9, 14), *range(34, 40)])
def test_a_long_table_leaves_at_least_three_rows_on_each_page(filler):
    def write(work):
        work.add(*[Text(("Filler.",))] * filler)
        work.add(Table([["bar", "kind"]], [[f"bar {i}", "tie"] for i in range(28)], strong=[27]))
        work.add(*[Text(("Filler.",))] * 25)

    counts = [text_of(page).count("tie") for page in pages_of(typst_pdf.source(report_of(write)))]
    assert sum(counts) == 28 and not {1, 2} & set(counts)


def test_a_long_line_is_broken_in_the_column_of_its_neighbours():
    def write(work):
        work.line("Q_1", given(None, 7) * 2, lead="Whole structure:")
        work.line("Q_2", add(given(None, 1000 + i) for i in range(11)), lead="A:")
        work.line("Q_3", add(given(None, 1000 + i) for i in range(11)))

    (lines,) = sheet.sheet(report_of(write)).chapters[0].sections[0].pieces
    shown = displays.fitted(lines.displays)
    assert len({each.lead_width for each in shown}) == 1
    assert [len(each.lines) for each in shown] == [1, 2, 2]


def test_only_the_last_row_of_answers_is_short():
    solution = solved("kani").solutions[0]
    for count in range(1, len(solution.answers) + 1):
        box = sheet.answers(solution.answers[:count], solution.problem)
        assert {len(row) for row in box.rows[:-1]} <= {box.columns}
        assert [shown.name for row in box.rows for shown in row] == [q.name for q in solution.answers[:count]]


def test_a_long_narrow_list_is_set_in_two_halves():
    printer = Printer(solved("kani").problem)
    rows = [[f"bar {i}", "tension"] for i in range(11)]
    half = tables.folded(tables.printed(Table([["bar", "kind"]], rows), printer))
    names = [[cell.runs for cell in row.cells[::3]] for row in half.rows]
    assert names == [[(f"bar {i}",), (f"bar {i + 6}",) if i < 5 else ()] for i in range(6)]
    summed = tables.printed(Table([["bar", "kind"]], rows, strong=[10]), printer)
    assert tables.folded(summed) == summed


def test_a_longer_list_is_folded_further_and_still_reads_down_each_part():
    table = tables.printed(
        Table([["i", "kind"]], [[str(i), "tie"] for i in range(31)]), Printer(solved("kani").problem)
    )
    parts = list(zip(*(row.cells[::3] for row in tables.folded(table).rows), strict=True))
    assert len(parts) == 3
    assert [run for part in parts for cell in part for run in cell.runs] == [str(i) for i in range(31)]


def test_several_methods_share_an_answer_box_without_their_own_redundants():
    chosen = (PROBLEMS / "two-spans.yaml").read_text("utf-8") + "\nredundants: [Ry_B, Ry_C]"
    problem = read_problem_text(chosen)  # only redundants that the file chooses are among the answers
    alone, both = (sheet.final_answers(solve_problem(problem, m)) for m in (["flexibility"], ["flexibility", "kani"]))
    assert {answer.name for answer in alone} - {answer.name for answer in both} == {"X_1", "X_2"}


def test_a_sign_that_starts_a_continued_line_keeps_its_space():
    def long_sum(work):
        work.add(Equation(add(given(None, 1000 + i) * letter(f"X_{i}") for i in range(30)), given(None, 7)))

    (page,) = typst_pages(report_of(long_sum))
    drawn = [char for char in page.chars if char["text"].strip()]
    gaps = [after["x0"] - sign["x1"] for sign, after in pairwise(drawn) if sign["text"] == "+"]
    assert len(gaps) == 29
    assert min(gaps) > 2


def test_a_part_of_a_triangular_table_leaves_out_its_blank_rows():
    rows = [[f"row {i}", *("" if j < i else "123456.789" for j in range(20))] for i in range(20)]
    table = tables.printed(Table([["", *map(str, range(20))]], rows), Printer(solved("kani").problem))
    first, *_, last = tables.fitted(table)
    assert (len(first.rows), len(last.rows)) == (len(first.columns) - 1, 20)


def test_a_pattern_of_live_load_is_on_the_page_of_its_table():
    for page in typst_pages(solved("two-cycle")):
        after_the_last_pattern = re.split(r"(?m)^(?:Support ?[A-D]|Live ?load ?on.*)$", page.extract_text())[1:][-1:]
        assert all("balance" in words for words in after_the_last_pattern)


def test_a_long_table_with_totals_stays_on_one_page():
    rows = [[f"cycle {number}", given(None, number)] for number in range(1, 28)]
    table = Table([["step", "moment"]], [*rows, ["final", given(None, 378)]], strong=(27,))
    filler = [Text((f"Sentence {number}.",)) for number in range(26)]
    report = report_of(lambda work: work.add(*filler, table))
    texts = [page.extract_text() for page in pages_of(typst_pdf.source(report))]
    assert ["cycle 1 " in text and "final" in text for text in texts].count(True) == 1
    assert "Sentence 24" in texts[0] and "final" not in texts[0]
