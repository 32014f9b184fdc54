"""What is said to the student about each answer."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from solutionbook.marking.answers import sense_words
from solutionbook.marking.carrying import Finding
from solutionbook.marking.convention import reversed_throughout
from solutionbook.marking.mutations import FRACTIONS, Mutation
from solutionbook.marking.slips import Form, Slip
from solutionbook.marking.tolerance import Gauge, head_of
from solutionbook.mechanics.actions import structure_of
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.quantities import Name, Role, Working
from solutionbook.records import record
from solutionbook.trace import Expr, Numbers, Quantity
from solutionbook.trace.functions import Root
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.printing.units import SMALL_UNITS
from solutionbook.trace.tree import Neg
from solutionbook.trace.usual_slips import UsualSlip

CARRIED = {
    "working": "Follows correctly from your {}.",
    "rounding": "Follows from your rounded {}. This line magnifies rounding, so keep more figures.",
    "slip": "Follows from the same slip as your {}.",
    "statics": "Follows by statics from your {}.",
    "convergence": "Follows from your {}, iterated to the end.",
    "inference": "Follows from whatever went wrong before your {}.",
}
AT_THE_LIMIT = "The table here stops early; yours is the value that it would reach."
SAME_SLIP = "The same slip"
MOST_NAMED = 3
MOST_LISTED = 8
UPSET_BY_ANY_CHOICE = frozenset({"D", "X", "ADL", "Ry", "Mz"})  # families of quantities, as `head_of` gives them


@record
class Choice:
    """The redundants or the unknowns that this solution took."""

    key: str  # of the problem file
    names: Sequence[Name]
    head: str  # what the working calls them
    decides: frozenset[str]  # the families that depend on the choice alone

    def numbered(self) -> dict[str, Name]:
        return {str(Working(self.head, (str(number),))): name for number, name in enumerate(self.names, 1)}


def _note_on(choice: Choice, stated: bool) -> str:
    shown = list(choice.numbered().items())[:MOST_LISTED]
    ours = listed([f"{key} = {name}" for key, name in shown])
    if len(choice.names) > MOST_LISTED:
        ours += " and so on"
    if stated:
        return f"The question takes {ours}."
    example = ", ".join(str(name) for _, name in shown)
    return (
        f"This solution takes {ours}. If you chose other {choice.key}, list yours in order in the problem file, "
        f"in the form `{choice.key}: [{example}]`, and check again."
    )


def _with_step(hint: str, step: int) -> str:
    return f"{hint.removesuffix('.')} (step {step})." if step else hint


class Hints:
    def __init__(self, gauge: Gauge, findings: Sequence[Finding], reveal: bool) -> None:
        self.gauge, self.graph, self.findings, self.reveal = gauge, gauge.graph, findings, reveal
        self.problem, self.solution = self.graph.problem, self.graph.solution
        self.printer = Printer(self.problem)
        self._names = {finding.quantity: finding.answer.name for finding in reversed(findings)}
        self._reversed = reversed_throughout(gauge, findings)

    def all(self) -> Iterator[str]:
        """A slip is explained once."""
        first: dict[Hashable, Finding] = {}
        last: Hashable = None
        for finding in self.findings:
            if finding.status != "wrong":
                yield self._followed(finding)
                continue
            key, words = self._explained(finding)
            if key is not None and key in first:
                words = f"{SAME_SLIP}." if key == last else f"{SAME_SLIP} as in {first[key].answer.name}."
            first.setdefault(key, finding)
            last = key
            yield words

    def notes(self) -> Iterator[str]:
        """A student who chose other redundants matches none of our coefficients, and can tell only from this."""
        unexplained = {head_of(f.quantity) for f in self.findings if f.status == "wrong" and not f.slip}
        likely = self.chose_otherwise() or len(unexplained & UPSET_BY_ANY_CHOICE) > 2
        for choice in self._choices():
            inferred = getattr(self.problem, choice.key) and choice.key not in self.problem.places
            if choice.names and not inferred and (likely or choice.decides & unexplained):
                yield _note_on(choice, stated=choice.key in self.problem.places)

    def chose_otherwise(self) -> bool:
        return any(self._other_choice(finding) for finding in self.findings if finding.status != "right")

    def _choices(self) -> list[Choice]:
        return [
            Choice("redundants", self.solution.redundants, "X", frozenset({"f", "m", "m1", "m2"})),
            Choice("unknowns", self.solution.unknowns, "D", frozenset({"S"})),
        ]

    def _followed(self, finding: Finding) -> str:
        if finding.status == "right":
            return "" if finding.route == "working" else AT_THE_LIMIT
        names = [self._names[source] for source in finding.sources]
        names = [*names[: MOST_NAMED - 1], "others"] if len(names) > MOST_NAMED else names
        return CARRIED[finding.route].format(listed(names) if names else "figures")

    def _explained(self, finding: Finding) -> tuple[Hashable, str]:
        if finding in self._reversed:
            ours, theirs = ("clockwise", "counterclockwise")[:: -self.problem.sense]
            return "convention", f"You seem to take {theirs} as positive throughout, but the question takes {ours}."
        if words := self._other_choice(finding):
            return None, words
        return self.of_slip(finding)

    def of_slip(self, finding: Finding) -> tuple[Hashable, str]:
        """What makes it the same slip in another answer, and the hint."""
        if not (slip := finding.slip):
            return None, ""
        if isinstance(slip.key, UsualSlip):
            return slip.key.hint, _with_step(slip.key.hint, slip.where.step)
        words = self._mutated(finding, slip, slip.mutation) if slip.mutation else self._as_written(finding, slip)
        if slip.turned:
            words += " The sign is the wrong way round too."
        local = slip.mutation and slip.mutation.kind in ("sign", "term", "term sign")
        return (slip.key, slip.turned, local and words), words

    def _is(self, finding: Finding, other: Quantity, sign: int = 1) -> bool:
        return self.gauge.matches(finding.answer.value, other, sign)

    def _other_choice(self, finding: Finding) -> str:
        """Their X_1 is right, but for another force than the one that the question names."""
        for choice in self._choices():
            ours = choice.numbered().get(finding.answer.key)
            if ours is None or choice.key not in self.problem.places or self._is(finding, finding.quantity, -1):
                continue
            for name, other in self._alternatives(choice, finding.quantity):
                if self._is(finding, other) or self._is(finding, other, -1):
                    what = (
                        f"This is the size of {name}" if self.reveal else f"You seem to have chosen other {choice.key}"
                    )
                    return f"{what}, but {finding.answer.key} here is {ours}."
        return ""

    def _alternatives(self, choice: Choice, quantity: Quantity) -> list[tuple[Name, Quantity]]:
        """What else the student's redundant or unknown may stand for, each with its value."""
        values = self.solution.values
        if quantity.role is Role.REDUNDANT:
            names = [action.name for action in structure_of(self.problem).actions]
            return [(name, values[str(name)]) for name in names if str(name) in values]
        named = [(name, values[str(name)]) for name in choice.names if str(name) in values]
        return named + [(name, values[key]) for key, name in choice.numbered().items()]

    def _as_written(self, finding: Finding, slip: Slip) -> str:
        unit = self.problem.units.length
        small = SMALL_UNITS.get(unit, ("",))[0]
        unit, small = ("inches" if each == "in" else each for each in (unit, small))
        assert isinstance(slip.key, Form)
        kind, rigidity = slip.key.kind, slip.key.rigidity
        if kind == "times" and finding.answer.value.letters - finding.quantity.value.letters:
            return f"{rigidity} does not belong in this value."
        return {
            "times": f"You seem to have left off the division by {rigidity}. Write it in, as in `120/{rigidity}`.",
            "over": f"A factor of {rigidity} is missing: you have left it off, or divided by it once too often.",
            "small unit": f"This seems to be in {small}, but a bare number is in {unit}. "
            "Write the unit after it, or check your powers of ten.",
            "large unit": f"You seem to have mixed up {small} and {unit}.",
            "degrees": "This seems to be in degrees. Rotations are in radians, unless you write `deg` after them.",
            "other end": f"You seem to measure x from the other end. This is {finding.quantity.meaning}.",
        }[kind]

    def _mutated(self, finding: Finding, slip: Slip, mutation: Mutation) -> str:
        where = "" if slip.where is finding.quantity else f" in {slip.where.name}"
        step = f" (step {slip.where.step})"
        match mutation.kind:
            case "sign" if not where and mutation.old is finding.quantity.formula:
                sense = sense_words(finding.quantity.sense)
                if self.problem.number(finding.answer.conversion.factor) < 0:
                    sense.reverse()
                return "The size is right, but not the sign." + (f" Here {sense[0]} is positive." if sense else "")
            case "sign" if mutation.old is slip.where.formula:
                many = " and its like" if len(slip.spreads[0]) > 1 else ""
                return f"You seem to have the wrong sign on {slip.where.name}{many}{step}."
            case "sign" | "term sign":
                return f"You seem to have the wrong sign on {self._term_in(mutation.old, where)}{step}."
            case "term":
                return f"You seem to have left out {self._term_in(mutation.old, where)}{step}."
            case "swap":
                return f"You seem to have swapped a and b{where}; a is measured from the member's first end{step}."
            case "rigidity":
                opening = f"In {slip.where.name} you" if where else "You"
                return (
                    f"{opening} seem to have ignored that the members differ in section{self._ratio(mutation)}{step}."
                )
            case "small unit":
                small, unit = SMALL_UNITS[self.problem.units.length][0], self.problem.units.length
                return f"You seem to have put a movement in {small} where it must be in {unit}{where}{step}."
            case "fraction":
                assert isinstance(mutation.detail, Fraction)
                return f"You seem to have forgotten the {FRACTIONS[mutation.detail]}{where}{step}."
        return self._formula(slip, mutation, where, step)

    def _ratio(self, mutation: Mutation) -> str:
        assert isinstance(mutation.old, Quantity)
        return f": one has {self.printer.text(mutation.old.value)}" if mutation.old.value.letters else ""

    def _formula(self, slip: Slip, mutation: Mutation, where: str, step: str) -> str:
        if not all(leaf.symbol for leaf in mutation.old.leaves()):
            fault = "a power" if mutation.kind == "power" else "a constant"
            if not self.reveal:
                return f"You seem to have {fault} wrong{where}{step}."
            theirs, ours = (self.printer.text(Numbers(tree)) for tree in (mutation.new, mutation.old))
        else:
            theirs, ours = (self.printer.text(tree) for tree in (mutation.new, mutation.old))
        if not self.reveal:  # in a problem in letters the right formula is the right value
            return f"You seem to have used {theirs}{where}{step}."
        should = "With both ends fixed it is" if slip.where.role is Role.FIXED_END_MOMENT else "It should be"
        return f"You seem to have used {theirs}{where}. {should} {ours}{step}."

    def _term_in(self, term: Expr, where: str) -> str:
        return f"{self._term(term)}{where}".removesuffix(",")

    def _term(self, term: Expr) -> str:
        """By the names in it, which give no value away."""
        while isinstance(term, Neg) or (isinstance(term, Quantity) and not term.name and term.inline and term.formula):
            term = term.body if isinstance(term, Neg) else term.formula or term
        if isinstance(term, Root):  # which has no formula to print
            term = term.body
        leaves = list(term.leaves())
        behind = self.graph.behind([leaf for leaf in leaves if not leaf.name], lambda leaf: leaf.name is not None)
        names = list(dict.fromkeys(leaf.name for leaf in (*leaves, *behind) if leaf.name))
        if isinstance(term, Quantity) and term.name:
            return f"{term.name}, {term.meaning}," if term.meaning else term.name
        if 0 < len(names) <= MOST_NAMED:
            return f"the term in {listed(names)}"
        if leaves and all(leaf.symbol for leaf in leaves) and not isinstance(term, Quantity):
            return f"the term {self.printer.text(term)}"
        return f"the term {self.printer.text(Numbers(term))}" if self.reveal and len(leaves) < 6 else "one term"
