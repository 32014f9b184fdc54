"""Hardy Cross's column analogy, for single spans, single-bay frames and closed rings."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ZERO, Value, total
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.declaration import Method, Reduction
from solutionbook.methods.forces.column_analogy.loading import Resultants, load_letter, load_the_column
from solutionbook.methods.forces.column_analogy.outline import Coordinate, Leg, Outline, walk
from solutionbook.methods.forces.column_analogy.section import Section
from solutionbook.methods.forces.column_analogy.statical import MS, sign_rule, statical_moments
from solutionbook.methods.shared.area_method.areas import Strip
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.released import carries_forces
from solutionbook.methods.shared.force_method.system import no_redundant
from solutionbook.methods.shared.joints.known_moments import overhang_moments
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.writing.prose import plural, with_unit
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import PointLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name, end_name
from solutionbook.trace import Equation, Inline, Letter, Quantity, Table, Worksheet, add, expr, given

MI = Letter("M", "i")


def objection(problem: Problem) -> str | None:
    if problem.kind not in ("beam", "frame"):
        return "it takes plane beams and frames only"
    if not static_indeterminacy(problem):
        return None
    if any(member.bar for member in problem.members.values()):
        return "it takes members that bend, and no bars"
    if springs := [r.node for r in problem.reactions if r.spring is not None]:
        return f"it needs rigid supports, and there is a spring at {springs[0]}"
    skeleton = Skeleton(problem)
    if not skeleton.members or not (nodes := walk(problem, skeleton)):
        return "it takes a single span, a single bay of one storey or one closed ring, and this has branches"
    outline = Outline(problem, nodes)
    if reason := _ring_supports(outline) if outline.ring else _inner_supports(outline):
        return reason
    held_once = problem.kind == "beam" and sum(bool(r.direction.x) for r in problem.reactions) < 2
    if not held_once and any(member.EA is not None for member in skeleton.members):
        return "it neglects axial strain, and members here have `EA`"
    if not outline.stresses:
        return "statics gives every bending moment, and only axial forces are redundant"
    return None if outline.resists_all() else "too few of the members bend to give the column a section"


def _inner_supports(outline: Outline) -> str | None:
    inner = [r.node for r in outline.problem.reactions if r.node not in outline.feet]
    return (
        f"it takes a single span or a single bay, and there is a support between its ends, at {inner[0]}"
        if inner
        else None
    )


def _ring_supports(outline: Outline) -> str | None:
    """Two pins joined by a member that does not stretch add only an axial redundant."""
    problem = outline.problem
    held = {r.node for r in problem.reactions}
    pins = len(problem.reactions) == 4 and not any(r.couple for r in problem.reactions)
    if len(problem.reactions) == 3 or (pins and any(set(leg.member.nodes) == held for leg in outline.legs)):
        return None
    return "a closed ring must stand on supports that statics can solve"


def solve(work: Worksheet) -> None:
    problem = work.problem
    if not static_degree(work):
        no_redundant(work)
        return
    skeleton = Skeleton(problem)
    outline = Outline(problem, walk(problem, skeleton) or [])
    strips = statical_moments(work, outline) if carries_forces(problem.loads) else {}
    if problem.loads and not strips:
        work.state("No load is a force, so the statical moment ", MS, f" is zero throughout. {sign_rule(outline)}")
    section = Section(work, outline)
    if not problem.loads:
        work.answer(*filter(None, [section.area]), *section.centre.values(), *section.second.values())
        return
    stresses = _indeterminate_moments(section, load_the_column(section, strips))
    _final_moments(section, strips, stresses)
    if skeleton.overhangs:
        work.say(plural("Statics gives the moments on the overhang", len(set(skeleton.roots.values()))) + ".")
        overhang_moments(work, skeleton)


def _indeterminate_moments(section: Section, load: Resultants) -> dict[str, Quantity]:
    work, coordinates = section.work, section.coordinates
    work.step("Indeterminate moments")
    direct = [Letter(load_letter(work.problem)) / Letter("A")] if load.force else []
    rates = [Letter("k", each.name) * Letter(each.name) for each in coordinates]
    work.state(
        "The stress at any point of the column is the indeterminate moment there: ",
        Equation(MI, add([*direct, *rates])),
        ".",
    )
    uniform = []
    if load.force and section.area:
        uniform.append(work.line("Mi0", load.force / section.area, MOMENT, "the uniform stress P/A", symbol="M_i,0"))
    slopes = _slopes(section, load.moments)
    found = {}
    for node in section.outline.nodes:
        formula = add([*uniform, *(slope * section.places[node, each] for each, slope in slopes.items())])
        with work.silently(node in section.outline.hinges):
            meaning = f"the indeterminate moment at {node}"
            found[node] = work.line(
                f"Mi_{node}", formula, MOMENT, meaning, symbol=MI, lead=f"At {node}:", in_letters=False
            )
    return found


def _slopes(section: Section, moments: Mapping[Coordinate, Quantity]) -> dict[Coordinate, Quantity]:
    """How fast the stress changes along each coordinate."""
    work, second = section.work, section.second
    formulas = {each: moment / second[each, each] for each, moment in moments.items()}
    if len(moments) == 2:
        x, y = moments
        if (product := second[x, y]).value:
            work.say("The section is not symmetric, so the product of area enters.")
            determinant = second[y, y] * second[x, x] - product**2
            formulas = {
                a: (moments[a] * second[b, b] - moments[b] * product) / determinant for a, b in ((x, y), (y, x))
            }
        else:
            work.say("The product of area is zero, so each moment bends the column about its own axis alone.")
    return {
        each: work.line(
            f"k{each.name}", formula, FORCE, f"the change of Mi per unit of {each.name}", symbol=Letter("k", each.name)
        )
        for each, formula in formulas.items()
    }


def _final_moments(section: Section, strips: Mapping[Leg, Sequence[Strip]], stresses: Mapping[str, Quantity]) -> None:
    work, problem = section.work, section.problem
    work.step("Final moments")
    same, other = ("first", "second") if problem.convention == "cw" else ("second", "first")
    path = "–".join(section.outline.path)
    work.say(
        "The bending moment is ", Equation(Letter("M"), MS - MI), f". Going {path}, the moment on a member's end "
        f"has the same sign as the bending moment at its {same} end, and the opposite sign at its {other}.",
    )  # fmt: skip
    rows: list[list[Inline]] = []
    for leg in section.outline.legs:
        statical = (strips[leg][0].left, strips[leg][-1].right) if strips else (expr(0), expr(0))
        for near, far, ms, sign in ((leg.start, leg.end, statical[0], -1), (leg.end, leg.start, statical[1], 1)):
            end = end_name(near, far)
            bending = work.define(
                f"Mb_{end}", ms - stresses[near], MOMENT, f"the bending moment Ms − Mi in {end} at {near}"
            )
            formula = sign * problem.sense * bending
            if couple := _couple_on_end(problem, leg.member, near):
                formula -= given("C", couple, MOMENT)
                work.say(f"The couple on {end} at {near} acts inside the hinge, so take it off that end's moment.")
            moment = work.define(Name("M", near, far), formula)
            rows.append([end, ms, stresses[near], bending, moment])
    head = ["end", *(with_unit(problem, each, MOMENT) for each in (MS, MI, Letter("M"), "end moment"))]
    work.add(Table([head], rows, "Moments at the ends of the members"))


def _couple_on_end(problem: Problem, member: Member, node: str) -> Value:
    """The load that acts as a couple right at this end of the member, in the problem's convention."""
    place = ZERO if node == member.start else member.length
    couples = (load for load in problem.each(PointLoad, member.name) if load.couple and load.at == place)
    return total(load.size * load.direction.z * problem.sense for load in couples)


METHOD = Method(
    title="Column analogy",
    objection=objection,
    solve=solve,
    close=finish,
    verifier="elastic",
    reductions=(Reduction.MERGED_SPANS,),
)
