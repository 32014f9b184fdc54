"""The questions of a quiz, for Moodle or QTI. Each problem is a pool of its variants, of which one is drawn."""

import re
from base64 import b64encode
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from markupsafe import Markup

from solutionbook.book.model import Edition, Exercise
from solutionbook.book.solving import Outcome, Worked
from solutionbook.records import record
from solutionbook.render.formats import html_markup
from solutionbook.render.look import Look
from solutionbook.render.templating import Templates, printable

_PICTURE = re.compile(r'<img src="@@PLUGINFILE@@/([\w.-]+)"')
_STORED = re.compile(r'<(img src|a href)="@@PLUGINFILE@@/')
LONGEST_NAME = 200  # Moodle and Canvas keep 255 characters


@record
class Gap:
    name: str
    prompt: str  # HTML, as are a question's text and feedback
    value: str
    tolerance: str
    weight: int

    @property
    def least(self) -> str:
        return f"{Decimal(self.value) - Decimal(self.tolerance):f}"

    @property
    def most(self) -> str:
        return f"{Decimal(self.value) + Decimal(self.tolerance):f}"


@record
class Question:
    """One with no gaps is marked by hand."""

    name: str
    text: str
    feedback: str
    gaps: tuple[Gap, ...]
    files: dict[str, bytes]

    def pictures(self, html: str) -> list[tuple[str, str]]:
        return [(name, b64encode(self.files[name]).decode()) for name in dict.fromkeys(_PICTURE.findall(html))]


@record
class Pool:
    number: int
    name: str
    marks: float
    questions: tuple[Question, ...]

    @property
    def by_quantity(self) -> list[list[tuple[Question, Gap | None]]]:
        """For QTI, whose items have one blank each."""
        found: dict[str, list[tuple[Question, Gap | None]]] = {}
        for question in self.questions:
            for gap in question.gaps or [None]:
                found.setdefault(gap.name if gap else "", []).append((question, gap))
        return list(found.values())

    @property
    def split(self) -> bool:
        """Whether QTI draws a variant for each quantity apart. It has no way to tie one draw to another."""
        return len(self.questions) > 1 and len(self.by_quantity) > 1


def pools(outcome: Outcome, edition: Edition) -> list[Pool]:
    found = []
    for number, group in groupby(outcome.worked, lambda worked: worked.item.number):
        variants = list(group)
        item, questions = variants[0].item, tuple(_question(worked, edition) for worked in variants)
        marks = max(len(questions[0].gaps), 1) if item.marks is None else item.marks
        found.append(Pool(number, _name(variants[0], None), marks, questions))
        if isinstance(item, Exercise):
            outcome.notes += _not_asked(item, questions)
    return found


def _not_asked(exercise: Exercise, questions: Sequence[Question]) -> list[str]:
    problem, why = f"Problem {exercise.number} ({exercise.file.name})", "a number, or a number times some letters"
    if not all(question.gaps for question in questions):
        return [f"{problem} has no answer that is {why}, so it is an essay question, to be marked by hand."]
    left_out = [name for name in exercise.ask if any(all(gap.name != name for gap in q.gaps) for q in questions)]
    return [f"{problem} does not ask for `{name}`, which is not {why}." for name in left_out]


def _name(worked: Worked, variant: int | None) -> str:
    kind = "Problem" if isinstance(worked.item, Exercise) else "Question"
    label = f"{kind} {worked.item.number}" + f", variant {variant}" * bool(variant)
    return (f"{label}. {worked.title}" if worked.title else label)[:LONGEST_NAME]


def _question(worked: Worked, edition: Edition) -> Question:
    shown = worked.product.data[edition]
    # A gap's weight is a whole number, so the marks are shared out as evenly as that allows.
    each, over = divmod(max(round(worked.item.marks or 0), len(shown["blanks"])), len(shown["blanks"]) or 1)
    gaps = tuple(Gap(**blank, weight=each + (index < over)) for index, blank in enumerate(shown["blanks"]))
    return Question(_name(worked, worked.variant), shown["question"], shown["feedback"], gaps, worked.product.files)


def templates_for(look: Look) -> Templates:
    return Templates(look.templates, html_markup.text, {"cdata": _cdata, "gapless": _gapless, "packaged": _packaged})


def _cdata(html: str) -> Markup:
    return Markup("<![CDATA[" + printable(str(html)).replace("]]>", "]]]]><![CDATA[>") + "]]>")


def _gapless(html: str) -> Markup:
    """Moodle takes `{1:NUMERICAL:…}` for a gap, and `{#1}` for the place of one."""
    return Markup(re.sub(r"\{(?=[0-9]*:|#)", "&#123;", str(html)))


def _packaged(html: str) -> Markup:
    return Markup(_STORED.sub(r'<\1="%24IMS-CC-FILEBASE%24/images/', str(html)))
