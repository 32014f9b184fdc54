"""Reports built by hand: one of everything that a page can hold, including what is too wide or too long for it."""

from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import (
    Equation,
    Integral,
    Matrix,
    MatrixEquation,
    Report,
    Rounding,
    Sigma,
    Span,
    Sqrt,
    Stated,
    Strong,
    Table,
    Text,
    Worksheet,
    add,
    derived,
    expr,
    given,
    letter,
    letters,
    part,
)
from solutionbook.trace.naming import TENSION
from solutionbook.trace.tree import Sense

EI = Value.letter("E") * Value.letter("I")


def number(i, j=0):
    return Value(Fraction((i * 7919 + j * 104729 + 4321) % 20011 - 9000, 70))


def report_of(*writers, title="Specimen", question=("A beam carries a load.",), **details):
    problem = Problem("beam", {}, {}, (), title=title, **details)
    solutions = []
    for i, write in enumerate(writers):
        work = Worksheet(problem)
        work.step(write.__name__.replace("_", " ").capitalize())
        write(work)
        solutions.append(work.solution(f"method-{i}", f"Method {'ABCDEFGH'[i]}", "elastic"))
    return Report(problem, (Text(question),), tuple(solutions))


def short_lines(work):
    w, L, x = given("w", 60), given("L", 4), Value.of(work.problem.x)
    work.say("Both ends are ", Strong("fixed"), ", with ", letter("θ_B"), " = 0, ", letter("M′_AB"), " and ↑↓←→↗↺↻.")
    fem = work.line("FEM_AB", -w * L**2 / 12, MOMENT, lead="Span AB:", sense=Sense("↺", "↻"))
    prop = work.line("X_1", 3 * w * L / 8, FORCE, lead="The prop at B:", sense=Sense("↑", "↓"), note="as expected")
    tie = work.line(Name("V", "A", "B"), Sqrt(w**2 + L**2), sense=TENSION)
    M, m, rigidity = letters("M m_1 EI")
    moments = [(-100 * x, x + Fraction(3, 2)), (-150 - 100 * x - 30 * x**2, 3 + x)]
    parts = [part(Integral(expr(a) * expr(b) / expr(EI), expr(0), L)) for a, b in moments]
    delta = work.line("D_1", add(parts), symbol="Δ_1", general=Sigma(Integral(M * m / rigidity)))
    work.heading("Compatibility at B")
    work.add(Equation(expr(number(1)) + expr(number(2)) * letter("X_1"), expr(0), "Joint B:", label="1′"))
    work.say("So ", Stated(prop), ".")
    work.answer(fem, prop, tie, delta)
    work.check("equilibrium", True, Text(("The forces add up to zero.",)))


def long_lines(work):
    x = Value.of(work.problem.x)
    terms = [expr(number(i)) * expr(number(i, 1)) for i in range(14)]
    work.line(
        "a", add(terms), FORCE, lead="A long sum:", note="which needs a rather long remark to explain it to anyone"
    )
    work.line("b", expr(number(3)) * (add(terms[:9]) + expr(number(5)) * add(terms[3:])), FORCE)
    work.line(
        "c", expr(number(3)) / add(terms), FORCE, lead="A lead that is far too long to stand in front of its line:"
    )
    work.line("d", Sqrt(add(expr(number(i)) ** 2 for i in range(12))) + add(terms[:8]) ** 2)
    integrals = [Integral(expr(number(i) + number(i, 2) * x) * expr(3 + x), expr(0), expr(i + 1)) for i in range(5)]
    work.line("e", add(map(part, integrals)) / expr(EI))
    unknowns = [letter(f"X_{i + 1}") for i in range(12)]
    general = Equation(add(letter(f"f_1,{i + 1}") * u for i, u in enumerate(unknowns)), expr(0))
    work.add(Equation(add(expr(number(i)) * u for i, u in enumerate(unknowns)), expr(0), general=general, label="2"))


def distribution(joints, cycles):
    rounding = Rounding(decimals=2)

    def entry(i, j):
        quantity = derived(number(i, j) / (i + 1) ** 2)
        quantity.rounding = rounding
        return quantity

    head = [["joint", *(Span(f"J{j}", 2) for j in range(joints))], ["end", *(f"e{j}" for j in range(2 * joints))]]
    rows = [[f"cycle {i}", *(entry(i, j) for j in range(2 * joints))] for i in range(cycles)]
    return Table(head, rows, "Moments in kN·m", rules=(cycles - 1,), strong=(cycles - 1,))


def tables(work):
    x = Value.of(work.problem.x)
    work.add(distribution(3, 4), distribution(11, 4))
    long = [add(expr(number(i, j)) * expr(x + j) for j in range(7)) for i in range(3)]
    work.add(
        Table(
            [["segment", letter("M"), letter("m_1"), "size"]],
            [["AB", f, f, number(i) * 10**i] for i, f in enumerate(long)],
        )
    )
    work.say("A long table follows.")
    work.add(distribution(2, 70))


def matrix(rows, columns, labelled=True, **more):
    labels = ([letter(f"Q_{i + 1}") for i in range(rows)], [letter(f"X_{j + 1}") for j in range(columns)])
    entries = [[expr(number(i, j)) for j in range(columns)] for i in range(rows)]
    return Matrix(entries, more.pop("factor", None), *(labels if labelled else ((), ())), **more)


def matrices(work):
    B = letter("B_X^T")
    work.add(MatrixEquation([B, "=", matrix(3, 4, row_rules=(1,), column_rules=(2,), factor=expr(1 / EI))], note="kN"))
    work.add(MatrixEquation([matrix(2, 2, False), matrix(2, 1, False), "=", matrix(2, 1, False)], "So:"))
    work.add(MatrixEquation([B, "=", matrix(3, 6, False), matrix(6, 6, False), matrix(6, 3), "=", matrix(3, 3)]))
    work.add(MatrixEquation([B, "=", matrix(6, 13)]))
    work.add(MatrixEquation([B, "=", matrix(8, 24, False)]))


def tall_matrix(work):
    work.add(MatrixEquation([letter("S"), "=", matrix(70, 18)]))


def everything():
    def write(work):
        short_lines(work)
        for more in (long_lines, tables, matrices):
            work.step(more.__name__.replace("_", " ").capitalize())
            more(work)

    return report_of(write)
