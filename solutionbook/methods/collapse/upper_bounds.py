"""The steps that try mechanisms: each is drawn, and its work equation gives a load factor."""

from collections.abc import Sequence
from dataclasses import dataclass

from solutionbook.algebra import ZERO, calculus
from solutionbook.algebra.source import label
from solutionbook.methods.collapse.mechanisms import Mechanism
from solutionbook.methods.collapse.pictures import mechanism_drawing, movement_in_words
from solutionbook.methods.collapse.sites import Site, Sites
from solutionbook.methods.collapse.trials import Kind, Trial
from solutionbook.methods.collapse.virtual_work import THETA, external, internal, ratio, size_of
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import is_many
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Figure,
    Inline,
    Letter,
    Panel,
    Part,
    Quantity,
    Stated,
    Strong,
    Table,
    Worksheet,
    add,
    derived,
    expr,
    given,
    letters,
)
from solutionbook.trace.collapse import PlasticHinge, UpperBound
from solutionbook.trace.functions import Root
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.usual_slips import UsualSlip

LAMBDA = Letter("λ")
UNDER_A_SPREAD_LOAD = (
    " A spread load does the work of its resultant on each straight piece. Only the ratios of the rotations matter, so "
    "where a hinge's place is unknown, they are multiplied by a length to clear the fractions."
)
MOST_WRITTEN = 8  # mechanisms in one step; past this, one of each kind is written out
MOST_TOGETHER = 4  # spans and columns, past which each mechanism is drawn above its own equation
MOST_DESCRIBED = 8  # members, past which the figure alone gives the rotations


@dataclass(eq=False)
class Tried:
    """A mechanism on the page."""

    number: int
    trial: Trial
    mechanism: Mechanism
    factor: Quantity | None = None  # None if the loads do no work in it
    place: Quantity | None = None  # of the hinge that calculus placed

    @property
    def title(self) -> str:
        return f"{self.trial.kind.value} {self.trial.where}".strip()

    @property
    def hinges(self) -> str:
        return abridged((site.label for site in self.mechanism.motion.positions), 24)


def write_independent(work: Worksheet, sites: Sites, tried: Sequence[Tried]) -> None:
    work.step("Independent mechanisms" if len(tried) > 1 else "The mechanism")
    work.say(
        *worded(
            "Give {} mechanism a small movement, measured by $θ$. The members stay straight between the hinges. The "
            "work of the loads, each multiplied by $λ$, equals the sum of $M_p$ times the rotation at each hinge.",
            agreeing(tried, "the", "each"),
        ),
        *worded(UNDER_A_SPREAD_LOAD if any(site.segment for site in sites.all) else ""),
    )
    sampled = is_many(work.problem, len(tried), MOST_WRITTEN)
    firsts = {each.trial.kind: each for each in reversed(tried)}
    shown = [each for each in tried if each is firsts[each.trial.kind] or not (sampled or _is_idle_joint(each))]
    _draw_together(work, sites, shown)
    for each in tried:
        with work.silently(each not in shown):
            _draw_alone(work, sites, each)
            if not _is_idle_joint(each):
                _write(work, sites, each)
    if joints := [each for each in tried if _is_idle_joint(each)]:
        work.state(
            f"In {agreeing(joints, 'mechanism', 'mechanisms')} {abridged(str(each.number) for each in joints)} only a "
            f"joint turns ({abridged(each.trial.where for each in joints)}). No load does work, so there is no factor. "
            "But turning a joint can close a hinge in a combination."
        )
    if sampled:
        work.add(
            table_of([each for each in tried if each.factor], "The independent mechanisms, all worked in this way")
        )


def write_combinations(work: Worksheet, sites: Sites, tried: Sequence[Tried], independent: Sequence[Tried]) -> None:
    work.step("Combined mechanisms")
    work.say(
        "Adding mechanisms adds the work of the loads. If a hinge turns one way in one and the other way in another, "
        "they can be added so that it closes. It then absorbs no work, and the factor may fall."
    )
    _draw_together(work, sites, tried)
    for each in tried:
        parts = [other for other in independent if other.trial in each.trial.parts]
        opened = {site for other in parts for site in other.mechanism.motion.positions}
        closed = [site.label for site in sites.all if site in opened and site not in each.mechanism.motion.positions]
        words = f"Mechanisms {abridged((str(other.number) for other in parts), 12)} together"
        if closed:
            words += f", so that {agreeing(closed, 'the hinge', 'the hinges')} at {abridged(closed, 12)} "
            words += agreeing(closed, "closes", "close")
        _draw_alone(work, sites, each)
        _write(work, sites, each, f"{words}. ")


def table_of(tried: Sequence[Tried], caption: str) -> Table:
    rows: list[list[Inline]] = [[str(each.number), each.title, each.hinges, each.factor or ""] for each in tried]
    return Table([["no.", "mechanism", "hinges at", LAMBDA]], rows, caption, stub=3)


def _is_idle_joint(tried: Tried) -> bool:
    return tried.trial.kind is Kind.JOINT and not tried.mechanism.factor


def _is_small(sites: Sites) -> bool:
    return len(sites.runs) == 1 if sites.problem.kind == "beam" else len(sites.runs) <= MOST_TOGETHER


def _panel(sites: Sites, tried: Tried) -> Panel:
    return Panel(mechanism_drawing(sites, tried.mechanism.motion), f"{tried.number}: {tried.title}")


def _draw_together(work: Worksheet, sites: Sites, tried: Sequence[Tried]) -> None:
    """The mechanisms of a small structure stand side by side, above their equations."""
    if _is_small(sites):
        for first in range(0, len(tried), 6):
            work.add(Figure([_panel(sites, each) for each in tried[first : first + 6]]))


def _draw_alone(work: Worksheet, sites: Sites, tried: Tried) -> None:
    if work.writing and not _is_small(sites):
        work.add(Figure([_panel(sites, tried)]))


def _write(work: Worksheet, sites: Sites, tried: Tried, origin: str = "") -> None:
    mechanism, motion = tried.mechanism, tried.mechanism.motion
    described = work.writing and work.detail > Detail.BRIEF and len(work.problem.members) <= MOST_DESCRIBED
    work.state(
        Strong(f"Mechanism {tried.number} ({tried.title}). "),
        origin,
        f"{agreeing(motion.positions, 'The hinge is', 'The hinges are')} at {tried.hinges}. ",
        *_positions(mechanism),
        *(movement_in_words(sites, motion) if described else ()),
        "" if mechanism.factor else "The loads do no work in it, so it cannot form alone.",
    )
    if not mechanism.factor:
        return
    work.add(Equation(LAMBDA * external(mechanism.loads, THETA), internal(motion, THETA)))
    tried.factor = _least_factor(work, tried) if mechanism.sliding else _factor(work, tried)
    hinges = [
        PlasticHinge(site.member.name, work.problem.number(at), site.side, _rotation(work, mechanism, site))
        for site, at in mechanism.positions.items()
    ]
    work.claim(UpperBound(hinges, tried.factor))


def _rotation(work: Worksheet, mechanism: Mechanism, site: Site) -> float:
    sizes = floats(mechanism.motion.rotation(site), work.problem.sample)
    return calculus.value_at(sizes, work.problem.number(mechanism.place))


def _positions(mechanism: Mechanism) -> tuple[Part, ...]:
    """Where the hinges under spread loads are taken."""
    spread = {site: at for site, at in mechanism.motion.positions.items() if site.segment}
    clauses: list[Inline] = []
    for site, at in spread.items():
        distance = at if site is mechanism.sliding else given(None, at, LENGTH)
        clauses.append((f"{site.label} at ", distance, f" from {site.member.start}"))
    if mechanism.sliding or all(at == site.at for site, at in spread.items()):
        return worded("Take {}. ", listed_parts(clauses)) if clauses else ()
    return worded(
        "The conditions d$λ$/d$x$ = 0, one for each hinge under a spread load, are solved together by trial. "
        "They put {}. The moments at collapse will confirm that these are the peaks. ",
        listed_parts(clauses),
    )


def _line(work: Worksheet, tried: Tried, formula: Expr) -> Quantity:
    meaning = f"the load factor of mechanism {tried.number} ({tried.title}, with hinges at {tried.hinges})"
    return work.line(f"lambda_{tried.number}", formula, meaning=meaning, symbol=Letter("λ", str(tried.number)))


def _factor(work: Worksheet, tried: Tried) -> Quantity:
    motion = tried.mechanism.motion
    absorbed, done = derived(internal(motion)), derived(external(tried.mechanism.loads))
    factor = _line(work, tried, absorbed / done)
    _declare_slips(work, tried.mechanism, factor, absorbed, done)
    return factor


def _declare_slips(work: Worksheet, mechanism: Mechanism, factor: Quantity, absorbed: Expr, done: Expr) -> None:
    motion, problem = mechanism.motion, work.problem
    turns = {site: ratio(size_of(motion, motion.rotation(site))) for site in motion.positions}

    def slip(hint: str, formula: Expr) -> None:
        if formula.value != factor.value:
            work.claim(UsualSlip(hint, {factor: formula}))

    slip(
        "You seem to have given every hinge the rotation θ. A hinge turns by the sum of those on its two sides.",
        add(expr(site.strength) for site in turns) / done,
    )
    strongest = {
        site: max((m.Mp or ZERO for m in problem.members_at[site.node]), key=problem.number)
        for site in turns
        if site.node == site.label
    }
    slip(
        "You seem to have put a hinge in the stronger member at a joint. It forms in the weaker one.",
        add(turn * strongest.get(site, site.strength) for site, turn in turns.items()) / done,
    )
    slip(
        "You seem to have the ratio upside down. The factor is the work of the hinges over that of the loads.",
        done / absorbed,
    )


def _least_factor(work: Worksheet, tried: Tried) -> Quantity:
    """λ = U/W, where both are functions of the place of the hinge."""
    mechanism, number, site = tried.mechanism, tried.number, tried.mechanism.sliding
    assert site
    x = Letter(label(next(iter(work.problem.x.letters))))
    U, W, dU, dW = letters("U W U′ W′")
    absorbed = derived(internal(mechanism.motion), U)
    done = derived(external(mechanism.loads), W)
    work.state(*worded("So {}, with {} and {}.", Equation(LAMBDA, U / W), Stated(absorbed), Stated(done)))
    work.say(*worded("The hinge forms where $λ$ is least, so that d$λ$/d{} = 0.", x))
    slopes = [given(None, calculus.derivative(each.value)) for each in (absorbed, done)]
    condition = slopes[0] * done - absorbed * slopes[1]
    tidied = derived(condition / calculus.coefficients(mechanism.stationary)[-1])
    work.add(Equation(condition, expr(0), general=Equation(dU * W - U * dW, expr(0))))
    tried.place = work.line(
        f"xh_{number}",
        Root(tidied, mechanism.place, work.problem.number(mechanism.place)),
        LENGTH,
        f"the distance from {site.member.start} to the hinge at {site.label}, in mechanism {number}",
        symbol=x,
        solves=Equation(tidied, expr(0)),
    )
    factor = _line(work, tried, At(absorbed, tried.place) / At(done, tried.place))
    if mechanism.place != site.at:
        hint = "You seem to have put the hinge in the middle of the load. It forms where dλ/dx = 0."
        work.claim(UsualSlip(hint, {tried.place: expr(site.at)}))
    return factor
