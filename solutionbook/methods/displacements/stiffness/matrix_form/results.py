"""What follows from the unknowns: the members' end actions, and the displacements that the question asks for."""

from collections.abc import Mapping

from solutionbook.methods.displacements.stiffness.matrix_form.assembly import own
from solutionbook.methods.displacements.stiffness.matrix_form.elements import Element, Elements
from solutionbook.methods.displacements.stiffness.matrix_form.members import action_label, sampled
from solutionbook.methods.displacements.stiffness.matrix_form.numbering import in_unknowns, unknown_letter
from solutionbook.methods.displacements.stiffness.matrix_form.unknowns import Combination, Unknowns
from solutionbook.methods.shared.fixed_ends.actions import Plane, at_end, bending_planes
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.writing.matrix_algebra import Sparse, column_of, matrix_of, units_of, weighted
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, RIGIDITY
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import (
    Expr,
    Inline,
    Letter,
    Matrix,
    MatrixEquation,
    Quantity,
    Table,
    Worksheet,
    add,
    given,
    letters,
)
from solutionbook.trace.naming import direction_of

WIDEST = 4  # columns of kT that fit a page beside the other matrices


def end_actions(elements: Elements, restrained: Mapping[Name, Quantity], found: Sparse) -> None:
    work, stiff = elements.work, [element for element in elements.all if any(element.k)]
    if not stiff:
        return
    bars = [element for element in stiff if element.member and element.member.bar]
    only_bars = all(element in bars or not element.member for element in stiff)
    work.step("Bar forces" if bars and only_bars else "Spring forces" if only_bars else "End actions")
    _explain(elements, bool(found), any(size.value for size in restrained.values()), only_bars)
    if any(len(element.T) > WIDEST for element in stiff if element not in bars):
        work.say(
            "Where the product is written out row by row, a row with a minus on its label has its signs changed. ",
            "An action that nothing alters along the member is given at the first end only.",
        )
    chosen = sampled(elements) if Repeats(work, len(stiff)).tabulated else stiff
    for element in stiff:
        with work.silently(element not in chosen and element.member is not None):
            _of_element(elements, element, restrained, found)
    if any(element not in chosen for element in bars):
        rows: list[list[Inline]] = [[bar.label, work.values[str(bar.rows[0].name)]] for bar in bars]
        head = ["bar", with_unit(work.problem, Letter("N"), FORCE)]
        work.add(Table([head], rows, "Bar forces, each worked in the same way"))
    if any(element.member and element not in chosen and element not in bars for element in stiff):
        work.state("The other members are worked in the same way. The table under “Free bodies” has all the results.")


def _explain(elements: Elements, moving: bool, loaded: bool, only_bars: bool) -> None:
    k, T, D = letters("k T D")
    what = "Each force is " if only_bars else "The actions on a member's ends are "
    if not moving:
        elements.work.state("Nothing is held that is really free, so the actions found so far are final.")
    else:
        elements.work.say(
            what,
            k * T * D,
            ", plus what there was with the unknowns held at zero. " if loaded else ". ",
            "A spring's reaction opposes its movement." if elements.springs else "",
        )


def _of_element(elements: Elements, element: Element, restrained: Mapping[Name, Quantity], found: Sparse) -> None:
    work, problem = elements.work, elements.problem
    stiff = [(row, element.kT[i]) for i, row in enumerate(element.rows) if element.k[i]]
    if len(element.rows) == 1:
        _of_bar(work, element, restrained, found)
        return
    in_lines, results = len(element.T) > WIDEST, []
    if in_lines:
        work.heading(f"Member {element.name}")
    for row, unit_actions in stiff:
        sizes = {i: size.scaled(row.sign) for i, size in unit_actions.items()}
        formula = add([restrained.get(row.name, 0), *(size * found[i] for i, size in sizes.items())])
        opposite = work.values.get(str(Name(row.name.head, row.name.far, row.name.node)))
        if (
            in_lines
            and opposite
            and row.name.effect is not Effect.BENDING
            and opposite.value == formula.value.resolved()
        ):
            action = work.define(row.name, opposite, rounding=opposite.rounding)
        else:
            with work.silently(not in_lines):
                general = None if row.name in restrained or len(sizes) > WIDEST else _in_letters(sizes)
                action = work.line(row.name, formula, general=general, in_letters=False)
        results.append(own(row.sign, action))
    if in_lines:
        return
    items: list[Matrix | str] = [column_of(action_label(problem, row) for row, _ in stiff), "="]
    if element.T:
        if any(row.name in restrained for row, _ in stiff):
            items += [column_of(own(row.sign, restrained.get(row.name)) for row, _ in stiff), "+"]
        unit_matrix = matrix_of((unit for _, unit in stiff), list(element.T), factor=elements.factor)
        items += [unit_matrix, column_of(found[i] for i in element.T), "="]
    units = units_of(problem, (work.values[str(row.name)] for row, _ in stiff))
    work.add(MatrixEquation([*items, column_of(results)], note=units))


def _of_bar(work: Worksheet, element: Element, restrained: Mapping[Name, Quantity], found: Sparse) -> None:
    """Or of a spring."""
    row, shares = element.rows[0], {i: column[0] for i, column in element.T.items()}
    before, k = restrained.get(row.name, 0), element.k[0][0]
    general = before + row.sign * (k * _in_letters(shares)) if shares else None
    work.line(row.name, before + row.sign * (k * weighted(shares, found)), general=general, in_letters=False)


def _in_letters(sizes: Sparse) -> Expr:
    return add(size * unknown_letter(i) for i, size in sizes.items())


class Displacements:
    def __init__(self, work: Worksheet, unknowns: Unknowns, found: Sparse, clamped: Mapping[Name, Quantity]) -> None:
        self.work, self.problem, self.unknowns, self.found, self.clamped = work, work.problem, unknowns, found, clamped

    def write(self) -> None:
        work = self.work
        asked = [name for name in self.problem.find if name.node and name.role is Role.DISPLACEMENT]
        if asked:
            work.step("Displacements asked for")
            work.say("They follow from the unknowns." if asked[1:] else "It follows from the unknowns.")
        for name in asked:
            work.line(name, self._formula(name))
        for i, name in enumerate(self.unknowns.names):
            if str(name) not in work.values and name not in self.unknowns.arbitrary:
                work.define(name, self.found[i])

    def _of(self, combination: Combination) -> Expr:
        return in_unknowns(self.problem, self.unknowns.motion(combination), self.found)

    def _formula(self, name: Name) -> Expr:
        node, direction, unknowns = name.node or "", direction_of(self.problem, name), self.unknowns
        member = self.problem.between(node, name.far) if name.far else None
        if not member or node not in member.hinges or (member, node) in unknowns.own_ends:
            return self._of(unknowns.along(node, direction, name.couple, member))
        self.work.say(
            f"The hinged end of {member.label} at {node} turns with the chord, and further as the member bends."
        )
        twist = self._of(unknowns.along(node, member.axes[0] * member.axes[0].dot(direction), couple=True))
        planes = [plane for plane in bending_planes(self.problem, member) if plane.axis.dot(direction)]
        turns = [signed(self.problem, p.axis.dot(direction), self._hinged_end(member, node, p)) for p in planes]
        return add([*turns, twist])

    def _hinged_end(self, member: Member, node: str, plane: Plane) -> Expr:
        """The member's two slope-deflection equations, solved for the rotation of this end."""
        work, length = self.work, given("L", member.length, LENGTH)
        symbol = Letter("ψ", member.name + (f",{plane.moment[1:]}" if plane.moment[1:] else ""))
        across = self._of(self.unknowns.apart(member, plane.axis.cross(member.axes[0])))
        name, meaning = f"chord{plane.moment[1:]}_{member.name}", f"the chord rotation of {member.name}"
        chord = work.values.get(name) or work.line(name, across / length, ANGLE, meaning, symbol=symbol)
        if plane.rigidity is None:
            curving = plane.curving(self.problem, member) * (-1 if node == member.start else 1)
            return chord + (given("κ", curving) * length / 2 if curving else 0)
        near, far = (self._beyond_fixed(at_end(plane.moment, member, end)) for end in (node, member.far(node)))
        return chord + length * (2 * near - far) / (6 * given("EI", plane.rigidity, RIGIDITY))

    def _beyond_fixed(self, name: Name) -> Expr:
        return add([self.work.values.get(str(name), 0), -self.clamped[name] if name in self.clamped else 0])
