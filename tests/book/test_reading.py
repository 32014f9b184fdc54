import random
from contextlib import suppress
from pathlib import Path

import jsonschema
import pytest
from books import BOOK, FIXED, as_json, book, write
from hypothesis import given
from hypothesis import strategies as st
from ruamel.yaml import YAML

from solutionbook.book.formula import read_formula
from solutionbook.book.read import read_book
from solutionbook.book.schema import json_schema
from solutionbook.problem.errors import InputError
from solutionbook.render.formats import mathml, tex_markup, typst_markup, typst_pdf
from solutionbook.resources import PROBLEMS

SHIPPED = PROBLEMS / "question-bank" / "BOOK.yaml"


def test_a_book_gives_its_problems_their_marks_source_and_methods():
    write("week.yaml", BOOK.replace("source: Summer paper", "source: Summer paper, marks: 7.5, methods: least work"))
    data = as_json("week.yaml")
    found = [(p["number"], p["part"], p["marks"], p["source"], p["solutions"][0]["method"]) for p in data["problems"]]
    assert found == [(2, "Beams", 7.5, "Summer paper", "least-work"), (3, "Beams", 10, "", "equilibrium")]
    assert [(each["number"], each["answer"]) for each in data["theory"]] == [(1, "A superfluous restraint.")]


def test_a_folder_is_its_problems_in_natural_order_and_nothing_else():
    for name in ("q10.yml", "q2.yaml"):
        write(f"bank/{name}", FIXED)
    write("bank/simple.expected.yaml", "values: {Ry_A: 45.75}")
    write("bank/answers.yaml", "Ry_A: 45.75\nM_A-B:\n")
    write("bank/week.yaml", BOOK)
    write("bank/.q2.yaml", "an editor's backup")
    book("bank", "-o", "bank/earlier.json")
    result = book("bank", "-o", "out.csv")
    assert "`answers.yaml`, `earlier.json` and `week.yaml`" in result.stderr
    assert [item.file.name for item in read_book(Path("bank")).items] == [
        "propped.yaml", "q2.yaml", "q10.yml", "simple.yaml"
    ]  # fmt: skip


@pytest.mark.parametrize("text", ["titel: x", "nodes: {A: 0", ""])
def test_a_broken_problem_in_a_folder_is_not_passed_over(text):
    write("bank/broken.yaml", text)
    assert [Path(each["file"]).name for each in as_json("bank", status=1)["failed"]] == ["broken.yaml"]


def test_a_folder_follows_its_book_file_and_reads_only_what_that_names():
    write("bank/BOOK.yaml", "Title: Mine\nPROBLEMS: [simple.yaml]")
    write("bank/draft.yaml", "structure: [")
    result = book("bank", "--edition", "key")
    assert "does not list `draft.yaml` and `propped.yaml`" in result.stderr
    assert [path.name for path in Path("output").iterdir()] == ["bank-key.pdf"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("format: 2\nnovelty: 1", "line 1: this book is in format `2`"),
        ("title: x\nprblems: [a.yaml]", "line 2: `prblems` is not a key of a book. Did you mean `problems`?"),
        ("title: x", "neither `parts` nor `problems`"),
        ("parts:\n- title: x", "line 2: no problems are listed"),
        ("problems:\n- {file: a.yaml, marks: many}", "line 2: `many` is not a number of marks"),
        ("problems:\n- {file: a.yaml, method: kanny}", "Did you mean `kani`?"),
        ("problems:\n- {marks: 2}", "line 2: no file is named"),
        ("problems:\n- question: Why", "line 2: this theory question has no `answer`"),
        ("problems:\n- question: Why\n  formula: (a + b", "line 3: the formula cannot be read: a `)` is missing"),
        ("logo: none.png\nproblems: [bank/simple.yaml]", "none.png: the logo cannot be read"),
    ],
)
def test_a_fault_in_a_book_file_is_named(text, said):
    assert said in book(write("week.yaml", text), status=2).stderr
    assert not Path("output").exists()


def test_a_damaged_book_file_is_read_or_refused():
    dice, text = random.Random(1), SHIPPED.read_text("utf-8")
    refused = 0
    for _ in range(60):
        start = dice.randrange(len(text))
        write("week.yaml", text[:start] + dice.choice(["", "[", ": ", "~", "{}", "\n- "]) + text[start + 9 :])
        try:
            assert read_book(Path("week.yaml")).items
        except InputError as error:
            refused += error.place.file == "week.yaml"
    assert 0 < refused < 60


def test_the_shipped_book_solves_with_variants_and_fits_the_schema():
    assert len(as_json(SHIPPED, "--variants", 2, "--edition", "key")["problems"]) == 1 + 6 * 2
    jsonschema.validate(YAML(typ="safe").load(SHIPPED), json_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"problems": [{"file": "a.yaml", "marcs": 2}]}, json_schema())


@pytest.mark.parametrize(
    ("typed", "tex"),
    [
        ("M_AB = -wL^2/12", r"M_{AB} = {-}\frac{wL^{2}}{12}"),
        ("M = −wL²/12", r"M = {-}\frac{wL^{2}}{12}"),
        ("2EI/L (2theta_A + psi)", r"\frac{2EI}{L}\,{(2{{\theta }}_{A} + {\psi })}"),
        ("(a + b) / sqrt(c) <= 1", r"\frac{a + b}{\sqrt{c}} \le  1"),
        ("int_0^L M/EI dx", r"\int_{0}^{L} \,\frac{M}{EI}\,dx"),
        ("x_A1^-1", r"x_{A1}^{{-}1}"),
    ],
)
def test_a_formula_is_set_as_it_reads(typed, tex):
    assert tex_markup.to_tex([read_formula(typed)]) == tex


PIECES = [*"()[]{}_^'/ +-*=,.a2é%|", "sqrt", "int", "sum", "theta", "FEM", '"#panic() $ \\ <b>"', '"', "²", "∂"]


@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_any_formula_is_typeset_or_refused(text):
    with suppress(InputError):
        math = read_formula(text)
        assert "<b>" not in mathml.to_mathml([math], True)
        assert typst_pdf.compiled(f"$ {typst_markup.line([math])} $").startswith(b"%PDF")


@pytest.mark.parametrize("text", ["(" * 150 + "a" + ")" * 150, "a" + "/a" * 150, "\\frac{a}{b}", "a^", "a_b_c"])
def test_a_formula_outside_the_notation_is_refused(text):
    with pytest.raises(InputError):
        read_formula(text)
