"""The laid-out page, read back from the PDF."""

import io
import pickle
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pdfplumber
import pytest
from render import specimens
from render.specimens import report_of

from solutionbook.algebra import Value
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats import typst_pdf
from solutionbook.render.look import TEXT_WIDTH, Look
from solutionbook.render.output import render, save
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Matrix, MatrixEquation, Table, Text, add, given, letter


def typst_pages(report):
    return pdfplumber.open(io.BytesIO(render(report, ".pdf"))).pages


def text_of(page):
    return page.extract_text(x_tolerance=1.5)


def assert_within_margins(pages):
    for page in pages:
        margin = (page.width - TEXT_WIDTH) / 2
        ink = [*(c for c in page.chars if c["text"].strip()), *page.lines, *page.curves]
        assert min(item["x0"] for item in ink) > margin - 1.5, page.page_number
        assert max(item["x1"] for item in ink) < page.width - margin + 1.5, page.page_number
        assert max(item["bottom"] for item in ink) < page.height - 15, page.page_number


@pytest.mark.parametrize("write", [specimens.long_lines, specimens.tables, specimens.matrices])
def test_nothing_runs_into_the_margins(typeset, write):
    assert_within_margins(typeset(report_of(write)))


def test_a_matrix_entry_wider_than_the_page_wraps():
    entry = add(letter(f"k_{i}") * letter("L") for i in range(40))
    assert_within_margins(typst_pages(report_of(lambda work: work.add(MatrixEquation([Matrix([[entry], [entry]])])))))


def test_a_solved_frame_stays_on_letter_paper(typeset):
    report = solve_problem(read_problem(PROBLEMS / "knee-frame-in-letters.yaml"), ["flexibility"])
    (solution,) = report.solutions
    report = replace(report, solutions=(replace(solution, steps=solution.steps[5:7], answers=(), checks=()),))
    pages = typeset(report, paper="letter", heading="CE 301")
    assert (round(pages[0].width), round(pages[0].height)) == (612, 792)
    assert_within_margins(pages)
    for page in pages:
        lines = text_of(page).splitlines()
        assert "CE 301" in lines[0]
        assert lines[-1] == str(page.page_number)


def test_with_several_methods_the_running_head_names_the_one_on_the_page():
    def write(work):
        work.add(specimens.distribution(2, 50))

    heads = [text_of(page).splitlines()[0] for page in typst_pages(report_of(write, write))]
    assert heads[1:3] == ["Specimen Method A", "Specimen Method B"]


def test_a_long_table_repeats_its_head(typeset):
    pages = typeset(report_of(lambda work: work.add(specimens.distribution(2, 70))))
    assert len(pages) == 2
    assert all("end e0 e1 e2 e3" in text_of(page) for page in pages)


def test_a_wide_table_parts_between_joints_and_repeats_its_stub(typeset):
    lines = text_of(typeset(report_of(lambda work: work.add(specimens.distribution(11, 3))))[0]).splitlines()
    ends = [line.split()[1:] for line in lines if line.startswith("end ")]
    assert len(ends) > 1
    assert [end for part in ends for end in part] == [f"e{j}" for j in range(22)]
    assert all(len(part) % 2 == 0 for part in ends)
    assert sum(line.startswith("cycle 1 ") for line in lines) == len(ends)


def test_a_column_is_aligned_on_the_point(typeset):
    page = typeset(report_of(lambda work: work.add(specimens.distribution(1, 8))))[0]
    top = page.search("cycle 0", x_tolerance=1.5)[0]["top"] - 4
    points = sorted(c["x0"] for c in page.chars if c["text"] == "." and c["top"] > top)
    assert len(points) == 16
    assert max(points[7] - points[0], points[15] - points[8]) < 0.5


def test_a_column_of_formulas_is_centred():
    rows = [["AB", given(None, 7)], ["BC", given(None, Value(Fraction(-1111, 10000)))]]
    table = Table([["segment", "m"]], rows, formulas=True)
    page = typst_pages(report_of(lambda work: work.add(table)))[0]
    short, long = (page.search(text)[0] for text in ("7", r"−0\.1111"))
    assert short["x0"] + short["x1"] == pytest.approx(long["x0"] + long["x1"], abs=1)


def test_a_huge_matrix_keeps_every_entry_at_a_size_that_can_be_read():
    pages = typst_pages(report_of(specimens.tall_matrix))
    assert_within_margins(pages)
    entries = [c for page in pages for c in page.chars if c["text"] == "."]
    whole = sum(specimens.number(i, j).fraction.denominator == 1 for i in range(70) for j in range(18))
    assert 0.9 * 70 * 18 < len(entries) <= 70 * 18 - whole + 1
    assert min(c["size"] for c in entries) > 7
    notes = re.findall(r"rows (\d+) to (\d+), columns (\d+) to (\d+)", "".join(map(text_of, pages)))
    assert sum((int(b) - int(a) + 1) * (int(d) - int(c) + 1) for a, b, c, d in notes) == 70 * 18


@pytest.mark.parametrize("filler", range(30, 42))
def test_a_heading_its_sentence_and_a_short_table_share_a_page(filler):
    def write(work):
        work.add(*[Text(("Filler.",))] * filler)
        work.step("Distribution")
        work.say("The table follows.")
        work.add(specimens.distribution(2, 5))

    (page,) = [text for text in map(text_of, typst_pages(report_of(write))) if "Distribution" in text]
    assert "cycle 4" in page


def test_every_arrow_prime_and_greek_letter_is_in_the_built_in_fonts():
    ours = "↑↓←→↗↖↘↙↺↻⇒′″θΔδψΣαξ⁴²₁−×·≤≥≈√∫∂½"
    assert typst_pdf._can_show(ours, system_fonts=False)
    assert not typst_pdf._can_show("中", system_fonts=False)


def test_a_character_that_no_font_has_is_warned_of(tmp_path):
    unassigned = "\U0003fffd"
    (warning,) = save(report_of(specimens.short_lines, title=f"Жёсткая рама {unassigned}"), tmp_path / "a.pdf")
    assert unassigned in warning and "Ж" not in warning
    assert save(report_of(specimens.short_lines, title="Жёсткая рама"), tmp_path / "b.pdf") == []


def test_steps_are_bookmarked(typeset):
    if typeset.route == "pdflatex":  # which learns its bookmarks on a first run
        typeset(report_of(specimens.short_lines))
    outline = typeset(report_of(specimens.short_lines))[0].pdf.doc.get_outlines()
    assert [title.strip() for _, title, *_ in outline][-3:] == ["1 Short lines", "Answers", "Checks"]


def test_another_process_writes_the_same_bytes(tmp_path):
    file = PROBLEMS / "two-spans.yaml"
    command = [sys.executable, "-m", "solutionbook", "solve", file, "-m", "flexibility", "-o", tmp_path / "a.pdf"]
    subprocess.run(command, check=True, capture_output=True)
    assert (tmp_path / "a.pdf").read_bytes() == render(solve_problem(read_problem(file), ["flexibility"]), ".pdf")


def test_pickled_fragments_join_into_one_document(tmp_path):
    (tmp_path / "set.typ").write_text(
        '{% set title, running = "Set", "" %}{% include "typst/style.typ" %}\n'
        "{% for part in parts %}#chapter(1)[Problem {{ loop.index }}]\n{{ part | safe }}{% endfor %}"
    )
    reports = [report_of(specimens.short_lines, question=(f"Question {word}.",)) for word in ("one", "two")]
    parts = pickle.loads(pickle.dumps([typst_pdf.fragment(report, level=2) for report in reports]))
    look = Look(templates=tmp_path)
    pages = pdfplumber.open(
        io.BytesIO(typst_pdf.compiled(typst_pdf.document("set.typ", look, parts=parts), look))
    ).pages
    assert re.search("Problem 1.*Question one.*Problem 2.*Question two", "".join(map(text_of, pages)), re.S)
