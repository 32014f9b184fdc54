"""Any input gives a result or an InputError."""

import re
from contextlib import suppress
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from solutionbook.algebra import Value
from solutionbook.problem import keywords
from solutionbook.problem.dimension import LENGTH, MOMENT, Units
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import Scope, read_value
from solutionbook.problem.expressions.units import METRES, NEWTONS
from solutionbook.problem.read import read_problem_text
from solutionbook.problem.text.document import parse
from solutionbook.problem.text.encoding import decode

EXAMPLES = [path.read_text("utf-8") for path in sorted((Path(__file__).parents[2] / "problems").glob("*.yaml"))]
SCOPE = Scope(names={name: Value.letter(name) for name in "PLa"})
PIECES = [*"0123.,+-*/^()² √°'PLaE", "1e30", "1e-30", "sqrt(", "tan(", "EI", "kN", " m", "mm", "GPa", "rad", "½"]
WORDS = [
    *(word for table in vars(keywords).values() if isinstance(table, dict) for word in table if "__" not in word),
    *("A", "B", "C", "D", "AB", "BA", "AC", "all", "uy_B", "rz_BA", "M_AB", "~", "[]", "{}", "[0,0]", "*a"),
    *("L", "P", "L-P", "1/L", "sqrt(L)", "0", "-1", "2", "1e30", "1e-30", "rigid", "EI"),
]
expressions = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


@given(st.lists(expressions | st.text(max_size=8), min_size=10), st.sampled_from([None, LENGTH, MOMENT]))
def test_expressions(texts, dimension):
    for text in texts:
        with suppress(InputError):
            assert abs(read_value(text, dimension, SCOPE).number()) < float("inf")


@given(st.fractions(-1000, 1000, max_denominator=100), st.sampled_from(list(NEWTONS)), st.sampled_from(list(METRES)))
def test_a_files_own_units_change_nothing(number, force, length):
    assert read_value(f"{number} {force}*{length}", MOMENT, Scope(Units(force, length))) == number


@given(st.binary(max_size=40) | st.text("a1: -,[]{}\n\t\"'&*!|>?#%\\<", max_size=40).map(str.encode))
def test_bytes(content):
    try:
        place = parse(decode(content, "f"), "f").place
    except InputError as error:
        place = error.place
    assert place.file == "f"


@given(st.randoms(use_true_random=False))
def test_damaged_examples(random):
    for _ in range(8):
        parts = re.split(r"([\w.*/^-]+)", random.choice(EXAMPLES))
        for _ in range(random.randint(1, 2)):
            parts[random.randrange(1, len(parts), 2)] = random.choice(WORDS)
        try:
            problem = read_problem_text("".join(parts), "f")
        except InputError as error:
            assert str(error).startswith("f")
        else:
            assert all(problem.number(member.length) > 0 for member in problem.members.values())
