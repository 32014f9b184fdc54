"""What each edition shows of a problem or a theory question, in each markup. What it does not show is never made."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cache
from hashlib import sha256
from typing import TYPE_CHECKING, Any

from solutionbook.algebra import Value
from solutionbook.book.blanks import asked_quantities, blanks, key_answers
from solutionbook.book.form import Form
from solutionbook.book.model import Edition, Theory
from solutionbook.book.running.cache import Product
from solutionbook.marking.sheet import conventions, explained
from solutionbook.problem.model import Problem
from solutionbook.render.formats import data
from solutionbook.render.layout.sheet import Lines, Paragraph, Piece, Sheet, Shown, answers, pieces, sheet
from solutionbook.render.output import render
from solutionbook.trace import Report, Solution, Strong, Table
from solutionbook.trace.printing.notation import Math, plain
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.routes import listed_answers

if TYPE_CHECKING:
    from solutionbook.figures.primitives.scene import Scene

Files = dict[str, bytes]

PIXELS_PER_POINT = 4 / 3


def problem_product(report: Report, ask: Sequence[str], form: Form, stem: str) -> Product:
    """Its `data` has a title, methods, source, parameters and warnings, and what each edition shows."""
    problem, files = report.problem, Files()
    found: dict[str, Any] = {
        "title": problem.title,
        "source": problem.source,
        "warnings": problem.warnings_by_line,
        "methods": [solution.title for solution in report.solutions],
        "parameters": {name: number_or_letters(value) for name, value in problem.parameters.items()},
    }
    if form.for_class:
        found |= {"asked": _asked(report, ask), "signs": conventions(report.solutions[0])}
    for edition in form.editions:
        if form.markup == "json":
            found[edition] = _as_data(report, edition)
        elif form.markup == "csv":
            found[edition] = _answer_values(report) if edition != "questions" else {}
        elif form.markup == "quiz":
            found[edition] = _problem_quiz(report, edition, form, files)
            found[edition]["blanks"] = [asdict(blank) for blank in blanks(report, ask, form.tolerance)]
        else:
            found[edition] = _set(_problem_sheet(report, edition), form, f"{stem}-{edition}", files)
    return Product(found, files)


def theory_product(theory: Theory, form: Form) -> Product:
    question: tuple[Piece, ...] = (*_paragraphs(theory.question), *_displayed(theory.given))
    answer: tuple[Piece, ...] = (*_paragraphs(theory.answer, "Answer."), *_displayed(theory.formulas))
    found: dict[str, Any] = {"title": "", "source": "", "methods": [], "parameters": {}}
    for edition in form.editions:
        if form.markup in ("json", "csv"):
            found[edition] = {"question": theory.question, "given": [plain(math) for math in theory.given]}
            if edition != "questions":
                found[edition] |= {"answer": theory.answer, "formula": [plain(math) for math in theory.formulas]}
        elif form.markup == "quiz":
            found[edition] = _quiz(_only(question), answer, form, {}) | {"blanks": []}
        else:
            found[edition] = _set(_only(question if edition == "questions" else question + answer), form, "", {})
    return Product(found)


def number_or_letters(value: Value) -> int | float | str:
    if value.letters:
        return repr(value)
    return int(value.fraction) if value.fraction is not None and value.fraction.denominator == 1 else value.number()


def set_table(table: Table, form: Form) -> str:
    """A table of plain text, in the form's markup."""
    return _set(_only(pieces([table], Problem("beam", {}, {}, ()))), form, "", {})


def _asked(report: Report, ask: Sequence[str]) -> list[dict[str, str]]:
    """For the boxes on a student's paper, and the columns of the marker's key."""
    problem, printer = report.problem, Printer(report.problem)
    return [
        {
            "name": name,
            "words": explained(problem, quantity),
            "unit": "" if problem.symbols else problem.units.label(quantity.dimension),
            "value": printer.text(quantity.value.resolved()),
        }
        for name, quantity in asked_quantities(report, ask).items()
    ]


def _only(content: Sequence[Piece]) -> Sheet:
    return Sheet("", (), "", tuple(content), ())


def _paragraphs(text: str, lead: str = "") -> list[Paragraph]:
    first, *rest = text.split("\n\n")
    return [Paragraph((Strong(lead), f" {first}") if lead else (first,)), *(Paragraph((words,)) for words in rest)]


def _displayed(formulas: Sequence[Math]) -> list[Lines]:
    return [Lines(tuple(Shown((), math) for math in formulas))] if formulas else []


def _problem_sheet(report: Report, edition: Edition) -> Sheet:
    if edition == "solutions":
        return sheet(report)
    if edition == "questions":
        return _only(pieces(report.question, report.problem))
    if quantities := key_answers(report):
        return _only([answers(quantities, report.problem)])
    return _only([Paragraph(("See the worked solution.",))])


def _problem_quiz(report: Report, edition: Edition, form: Form, files: Files) -> dict[str, Any]:
    question = _problem_sheet(report, "questions")
    if edition == "solutions" and not form.solution_apart:
        return _quiz(question, sheet(report), form, files)
    shown = _quiz(question, _problem_sheet(report, "key").question, form, files)
    if edition == "solutions":  # the link comes first, since a long list of answers is cut short
        address = _stored(render(report, ".pdf", form.look), "solution", ".pdf", files)
        shown["feedback"] = f'<p><a href="{address}">The worked solution (PDF)</a></p>\n{shown["feedback"]}'
    return shown


def _answer_values(report: Report) -> data.Data:
    listed = (replace(solution, answers=tuple(listed_answers(solution).values())) for solution in report.solutions)
    found = key_answers(replace(report, solutions=tuple(listed)))
    return {answer.name: data.value_data(answer, report.problem) for answer in found if answer.name}


def _as_data(report: Report, edition: Edition) -> data.Data:
    if edition == "questions":
        return data.report_data(replace(report, solutions=()))
    if edition == "key":
        return data.report_data(replace(report, solutions=tuple(map(_answers_alone, report.solutions))))
    return data.report_data(report)


def _answers_alone(solution: Solution) -> Solution:
    values = listed_answers(solution)
    general = solution.general
    if general is None:
        return replace(solution, steps=(), values=values)
    return replace(solution, steps=(), values=values, general=cache(lambda: _answers_alone(general())))


def _set(content: Sheet, form: Form, stem: str, files: Files) -> str:
    """Its headings lie under those of a part and a problem."""
    own = form.look.templates
    if form.markup == "typst":
        from solutionbook.render.formats import typst_pdf

        return str(typst_pdf.templates(own).call("typst/pieces.typ", "problem", content, 2))
    if form.markup == "latex":
        from solutionbook.render.formats import latex

        attached = latex.Attachments(stem)
        source = latex.templates(own).call("latex/pieces.tex", "problem", content, attached, 2)
        files |= attached.files
        return str(source)
    from solutionbook.render.formats import html, weasy

    write = weasy.page_writer() if form.markup == "paged-html" else html.BROWSER
    return str(html.templates(own).call("html/pieces.html", "problem", content, 4, write))


def _quiz(question: Sheet, feedback: Sheet | Sequence[Piece], form: Form, files: Files) -> dict[str, Any]:
    from solutionbook.render.formats import html, html_markup

    def picture(scene: "Scene") -> str:
        from solutionbook.figures.painters.small_png import small_png

        address = _stored(small_png(scene), "figure", ".png", files)
        size = f'width="{scene.width * PIXELS_PER_POINT:.0f}" style="max-width:100%;height:auto"'
        return f'<img src="{address}" alt="{html_markup.text(scene.title)}" {size}>'

    return {
        "question": html.portable(question.question, picture, form.look),
        "feedback": html.portable(feedback, picture, form.look),
    }


def _stored(content: bytes, kind: str, ending: str, files: Files) -> str:
    """Add a file to a quiz, and return its address. It is named by its content, so that those alike are stored once."""
    name = f"{kind}-{sha256(content).hexdigest()[:16]}{ending}"
    files[name] = content
    return f"@@PLUGINFILE@@/{name}"
