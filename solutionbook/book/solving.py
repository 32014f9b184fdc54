"""Which variants a book has. Draws are tried in their seeded order, so the choice never depends on who solves what."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from solutionbook.book.draws import MOST_REJECTED, Draw, Space
from solutionbook.book.form import Form
from solutionbook.book.model import Book, Exercise, Failure, Item, Student, Theory
from solutionbook.book.packed import packed
from solutionbook.book.roster import identity
from solutionbook.book.running.batch import Batch
from solutionbook.book.running.cache import Product
from solutionbook.book.variant import Further, TheoryText, Variant, listing_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.text.document import parse, read_text
from solutionbook.records import record

SOLVING = "Solving"
MOST_UNFIT = 200  # draws in a row that cannot be solved, before the fault is taken to be the problem's
MOST_QUOTED = 3
WIDEN = "Widen the ranges of its parameters, or take smaller steps."

FurtherFor = Callable[[Exercise, Student | None], Further | None]


@record
class Drawing:
    """How values are drawn: for so many variants, for each student, or not at all."""

    variants: int | None = None
    students: Sequence[Student] = ()
    seed: str = "0"
    distinct: bool = False  # a student passes over the values of those above them in the roster

    @property
    def in_words(self) -> str:
        """What is needed to draw the same again."""
        return f"The numbers were drawn with the seed “{self.seed}”{' and --distinct' if self.distinct else ''}."


@record
class Worked:
    item: Item
    product: Product
    variant: int | None = None
    student: Student | None = None  # None: it is the same for all
    drawn: Draw = field(default_factory=dict)  # the parameters that vary

    @property
    def title(self) -> str:
        return self.item.title or str(self.product.data["title"])

    @property
    def source(self) -> str:
        return self.item.source or str(self.product.data["source"])

    @property
    def parameters(self) -> dict[str, Any]:
        return dict(self.product.data["parameters"])

    @property
    def values(self) -> str:
        """`w = 12, L = 6`"""
        return ", ".join(f"{name} = {self.spelt(name)}" for name in self.drawn)

    def spelt(self, parameter: str) -> str:
        value = self.parameters[parameter]
        return value if isinstance(value, str) else f"{value:.10g}"


@dataclass
class Outcome:
    worked: list[Worked] = field(default_factory=list)  # in the order of the book
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class _Series:
    """The draws of one problem for one reader: the book, or a student."""

    draws: Iterator[Draw]
    wanted: int
    student: Student | None = None
    taken: list[tuple[Draw, Product]] = field(default_factory=list)
    unfit: list[tuple[Draw, Product]] = field(default_factory=list)
    unfit_in_a_row: int = 0

    def more(self) -> list[Draw]:
        return list(islice(self.draws, self.wanted - len(self.taken))) if self.unfit_in_a_row < MOST_UNFIT else []

    def take(self, draw: Draw, product: Product) -> None:
        if self.unfit_in_a_row < MOST_UNFIT:
            unfit = "unfit" in product.data
            (self.unfit if unfit else self.taken).append((draw, product))
            self.unfit_in_a_row = self.unfit_in_a_row + 1 if unfit else 0


class _Search:
    """For the variants of one problem."""

    def __init__(self, exercise: Exercise, drawing: Drawing, seed: str) -> None:
        self.exercise, self.text = exercise, read_text(exercise.file)
        self.listing, self.seed = listing_of(exercise), seed
        space = Space(parse(self.text, str(exercise.file))) if drawing.variants or drawing.students else None
        self.space = space if space and space.names else None
        if not self.space:
            self.series = [_Series(iter([{}]), 1)]
        elif drawing.students:
            self.series = [_Series(self.space.draws(_own_seed(seed, s)), 1, s) for s in drawing.students]
        else:
            self.series = [_Series(self.space.draws(seed), drawing.variants or 1)]

    def more(self) -> Iterator[tuple[_Series, Draw]]:
        if any(series.taken for series in self.series) or sum(len(s.unfit) for s in self.series) < MOST_UNFIT:
            yield from self._next_draws()

    def _next_draws(self) -> Iterator[tuple[_Series, Draw]]:
        for series in self.series:
            draws = series.more()
            if not (draws or series.taken or series.unfit):  # `require` rejects all, and would for each student
                return
            yield from ((series, draw) for draw in draws)

    def record(self, outcome: Outcome) -> None:
        if not any(series.taken for series in self.series):
            outcome.failures.append(self._failure(self._cause(self.series[0])))
            return
        for series in self.series:
            student = series.student.id if series.student else None
            if not series.taken:
                outcome.failures.append(self._failure(self._cause(series), student=student))
            for count, (draw, product) in enumerate(series.taken, 1):
                variant = count if self.space and not student else None
                if cause := product.data.get("failed"):
                    outcome.failures.append(self._failure(cause + _with(draw), variant, student))
                else:
                    outcome.worked.append(Worked(self.exercise, product, variant, series.student, draw))
        outcome.notes += (
            f"Problem {self.exercise.number} ({self.exercise.file.name}) {note}" for note in self._notes()
        )

    def _failure(self, cause: str, variant: int | None = None, student: str | None = None) -> Failure:
        return Failure(self.exercise.number, str(self.exercise.file), cause, variant, student)

    def _cause(self, series: _Series) -> str:
        if series.unfit:
            draw, product = series.unfit[0]
            tried = f" None of the {len(series.unfit)} draws that were tried can be solved." * bool(draw)
            return f"{product.data['unfit']}{_with(draw)}{tried}"
        none = f"none of {MOST_REJECTED:,} draws" if self.space and self.space.gave_up else "no choice of values"
        return f"{self.exercise.file}: {none} meets `require`.\nWiden the ranges, or loosen the conditions."

    def _notes(self) -> Iterator[str]:
        products = (product for series in self.series for _, product in series.taken)
        warnings = dict.fromkeys(warning for product in products for warning in product.data.get("warnings", ()))
        yield from (f"has a warning, on {warning}" for warning in islice(warnings, MOST_QUOTED))
        if unfit := {_values(draw): product.data["why"] for series in self.series for draw, product in series.unfit}:
            quoted = "".join(f"\n  {values}: {why}" for values, why in islice(unfit.items(), MOST_QUOTED))
            rest = f"\n  and {len(unfit) - MOST_QUOTED} more" * (len(unfit) > MOST_QUOTED)
            yield f"was drawn again in place of {len(unfit)} that cannot be solved:{quoted}{rest}"
        first = self.series[0]
        if len(first.taken) < first.wanted:
            stopped = first.unfit_in_a_row >= MOST_UNFIT or (self.space and self.space.gave_up)
            count = f"{len(first.taken)} {'variant that could be found' if stopped else 'possible variant'}"
            count = count.replace("variant", "variants") if len(first.taken) > 1 else count
            yield f"has only {count}, and {first.wanted} were asked for. The book has no more than that. {WIDEN}"
        alike = Counter(_values(draw) for series in self.series for draw, _ in series.taken)
        if sharing := sum(count for count in alike.values() if count > 1):
            yield f"gives {sharing} of {len(self.series)} students the same numbers as another. {self._why_shared()}"

    def _why_shared(self) -> str:
        assert self.space
        if (count := len(list(islice(self.space.draws(self.seed), len(self.series))))) < len(self.series):
            return f"It has only {count} set{'s' * (count > 1)} of values. {WIDEN}"
        return "Each draws by their own ID alone. Add `--distinct` to keep them apart."


class _Deal(_Search):
    """Each student takes the first of their own draws that nobody above them in the roster has.

    A draw that cannot be solved moves its student on, and so perhaps those below. Each round therefore deals afresh,
    and a row that is added at the end can change nothing above it.
    """

    def _next_draws(self) -> Iterator[tuple[_Series, Draw]]:
        if not self.space:
            yield from super()._next_draws()
            return
        unfit, dealt = {_values(draw) for series in self.series for draw, _ in series.unfit}, set[str]()
        for series in (series for series in self.series if series.unfit_in_a_row < MOST_UNFIT):
            if not (draw := self._first(series, unfit | dealt)):
                dealt.clear()  # every one is in use, so go round again
                if not (draw := self._first(series, unfit)):
                    return
            dealt.add(_values(draw))
            if [draw] != [taken for taken, _ in series.taken]:
                series.taken.clear()
                yield series, draw

    def _first(self, series: _Series, passed_over: set[str]) -> Draw | None:
        assert self.space and series.student
        draws = self.space.draws(_own_seed(self.seed, series.student))
        return next((draw for draw in draws if _values(draw) not in passed_over), None)

    def _why_shared(self) -> str:
        return f"It has too few sets of values to go round. {WIDEN}"


def _own_seed(seed: str, student: Student) -> str:
    return f"{seed}\0{identity(student)}"


def solve_book(book: Book, drawing: Drawing, form: Form, batch: Batch, further: FurtherFor | None = None) -> Outcome:
    """`further` gives any more work to do on a student's report, such as marking their answers."""
    outcome, searches, listed = Outcome(), list[_Search](), Counter[str]()
    kind = _Deal if drawing.distinct else _Search
    for item in book.items:
        if isinstance(item, Exercise):
            # By its name and not its place, so that adding a problem leaves the numbers of the others alone.
            listed[item.file.stem] += 1
            try:
                searches.append(kind(item, drawing, f"{drawing.seed}\0{item.file.stem}\0{listed[item.file.stem]}"))
            except InputError as error:
                outcome.failures.append(Failure(item.number, str(item.file), str(error)))
    while wanted := [(search, series, draw) for search in searches for series, draw in search.more()]:
        tasks = [
            Variant(search.listing, search.text, draw, form, further and further(search.exercise, series.student))
            for search, series, draw in wanted
        ]
        products = {index: _with_markup_packed(product, form) for index, product in batch.each(SOLVING, tasks)}
        for index, (_, series, draw) in enumerate(wanted):
            series.take(draw, products[index])
    for search in searches:
        search.record(outcome)
    theory = [item for item in book.items if isinstance(item, Theory)]
    outcome.worked += map(Worked, theory, batch.run("Theory", [TheoryText(item, form) for item in theory]))
    outcome.worked.sort(key=lambda worked: worked.item.number)
    outcome.failures.sort(key=lambda failure: failure.number)
    if (drawing.variants or drawing.students) and (fixed := [s.exercise.number for s in searches if not s.space]):
        fate = "is the same for every student" if drawing.students else "appears once"
        outcome.notes.append(f"A problem with no `parameters` that vary {fate}: {numbered(fixed)}.")
    return outcome


def _with_markup_packed(product: Product, form: Form) -> Product:
    for edition in form.editions:
        if isinstance(markup := product.data.get(edition), str):
            product.data[edition] = packed(markup)
    return product


def numbered(problems: Sequence[int]) -> str:
    return ", ".join(map(str, problems[:12])) + " and others" * (len(problems) > 12)


def _values(draw: Draw) -> str:
    return ", ".join(f"{name} = {value if value.letters else f'{value.number():.10g}'}" for name, value in draw.items())


def _with(draw: Draw) -> str:
    return f"\nThat is with {_values(draw)}." if draw else ""
