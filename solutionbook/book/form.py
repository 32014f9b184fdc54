"""The form in which a book needs its problems: the markup, the editions and the look."""

from typing import Literal

from solutionbook.book.model import Edition
from solutionbook.book.running.cache import digest
from solutionbook.records import record
from solutionbook.render.look import Look

Markup = Literal["typst", "html", "paged-html", "latex", "quiz", "json", "csv"]


@record
class Form:
    markup: Markup
    editions: tuple[Edition, ...]
    look: Look
    tolerance: float = 0.01  # of a quiz's answers, as a share
    for_class: bool = False  # papers with boxes for the answers, and a key with a row for each student
    solution_apart: bool = False  # a quiz's feedback links to the worked solution, which is a PDF

    def key(self) -> str:
        """A problem's own markup depends on no more of the look than its templates, which the cache watches."""
        tolerance = self.markup == "quiz" and self.tolerance
        page = self.solution_apart and (self.look.engine, self.look.paper, self.look.heading)
        return digest(self.markup, self.editions, tolerance, self.for_class, page)
