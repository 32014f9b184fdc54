from hypothesis import given
from hypothesis import strategies as st

from solutionbook.render.formats.tex_markup import to_tex
from solutionbook.render.layout.boxes import Delimiter, items_of
from solutionbook.render.layout.breaking import broken
from solutionbook.render.layout.widths import boxes_width
from solutionbook.trace.printing.notation import Digits, Fenced, Frac, Ident, Operator, Scripts, Words, plain, row

X, EQUALS, PLUS = Ident("x"), Operator("="), Operator("+")


def sum_of(count):
    return row(*[item for _ in range(count) for item in (PLUS, Digits("1234"))][1:])


def texts(math, room):
    lines = broken(items_of(math), room)
    return ["".join(box.sign if isinstance(box, Delimiter) else plain(box) for box in line.boxes) for line in lines]


def test_a_line_breaks_at_an_equals_sign_before_any_plus():
    assert texts(row(X, EQUALS, sum_of(2), EQUALS, sum_of(3)), 15) == ["x = 1234 + 1234", " = 1234 + 1234 + 1234"]


def test_a_second_equation_starts_its_own_line():
    math = row(sum_of(3), EQUALS, Digits("0"), Operator("⇒"), X, EQUALS, Digits("1234"))
    assert texts(math, 16) == ["1234 + 1234 + 1234 = 0", " ⇒ x = 1234"]


def test_a_closing_zero_is_not_left_alone():
    assert texts(row(sum_of(4), EQUALS, Digits("0")), 12.5) == ["1234 + 1234 + 1234", " + 1234 = 0"]


def test_a_fraction_too_wide_becomes_a_bracket_that_can_break():
    assert "".join(texts(Frac(sum_of(9), Ident("EI")), 15)) == f"1/EI[{plain(sum_of(9))}]"


formulas = st.recursive(
    st.integers(1, 99999).map(lambda number: Digits(str(number))),
    lambda inner: st.one_of(
        st.lists(inner, min_size=2, max_size=6).map(lambda terms: row(*[i for t in terms for i in (PLUS, t)][1:])),
        st.tuples(inner, inner).map(lambda pair: row(Fenced(pair[0]), Operator("×"), Fenced(pair[1]))),
    ),
    max_leaves=60,
)


@given(st.lists(formulas, min_size=1, max_size=3), st.integers(25, 45))
def test_breaking_loses_nothing_and_every_line_fits(sides, room):
    math = row(X, *(item for side in sides for item in (EQUALS, side)))
    assert "".join(texts(math, room)) == plain(math)
    assert all(boxes_width(line.under + line.boxes) + line.indent <= room for line in broken(items_of(math), room))


def test_tex_is_what_a_person_would_type():
    math = row(Scripts(Ident("M′"), Ident("AB")), EQUALS, Frac(Ident("θ"), Digits("12")), Words("kN·m"))
    assert to_tex([math]).replace(" ", "") == r"M_{AB}^{{\prime}}=\frac{{\theta}}{12}\text{kN}{\cdot}\text{m}"
