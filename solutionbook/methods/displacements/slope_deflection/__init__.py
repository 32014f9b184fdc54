"""Slope-deflection: end moments in terms of the joints' rotations and sways, which equilibrium then decides."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solutionbook.algebra import ONE
from solutionbook.algebra.value import Known
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Choices, Method, Reduction
from solutionbook.methods.displacements.slope_deflection.equilibrium import equilibrium_equations
from solutionbook.methods.displacements.slope_deflection.members import MemberEquations
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments
from solutionbook.methods.shared.joints.choices import PINNED_ENDS
from solutionbook.methods.shared.joints.imposed import imposed_offsets
from solutionbook.methods.shared.joints.known_moments import objection
from solutionbook.methods.shared.joints.results import (
    Displacements,
    common_rigidity,
    solve_for_displacements,
    spring_reactions,
    tabulate_end_moments,
)
from solutionbook.methods.shared.joints.sway import DrawnSway, sway_step, why_no_sway
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns, Turn, skeleton_of, turns_of
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import counted, kind_of, listed_parts, plural
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.quantities import Name
from solutionbook.trace import Letter, Part, Quantity, Worksheet, given
from solutionbook.trace.naming import describe


def solve(work: Worksheet) -> None:
    skeleton = skeleton_of(work.problem)
    sways = Sways(skeleton)
    released = skeleton.pinned if work.problem.options.modified else ()
    unknowns = JointUnknowns(sways, [*turns_of(skeleton, released), *(sways.drifts or sways.modes)])
    symbols = _symbols(unknowns)

    _introduce(work, unknowns, list(symbols.values()))
    fixed = fixed_end_moments(work, sways, movement=False)
    drawn, imposed = _chord_rotations(work, unknowns)
    members = MemberEquations(work, unknowns, symbols, fixed, drawn, imposed)
    members.write()
    found: dict[Freedom, Quantity] = {}
    if symbols:
        matrix, right = equilibrium_equations(work, members)
        work.step(plural("Solving the equation", len(symbols)))
        wanted = [_unknown(unknowns, freedom, symbol) for freedom, symbol in symbols.items()]
        found = dict(zip(symbols, solve_for_displacements(work, matrix, right, wanted), strict=True))
    _end_moments(work, members, found)
    Displacements(work, unknowns, found, fixed, members.chords(found)).write()


def _symbols(unknowns: JointUnknowns) -> dict[Freedom, Letter]:
    several = len(unknowns.modes) > 1
    found: dict[Freedom, Letter] = {turn: Letter("θ", turn.label) for turn in unknowns.turns}
    return found | {mode: Letter("Δ", str(i) if several else "") for i, mode in enumerate(unknowns.modes, 1)}


def _unknown(unknowns: JointUnknowns, freedom: Freedom, symbol: Letter) -> Unknown:
    known = describe(unknowns.problem, freedom.lead)
    if not isinstance(freedom, Turn):
        number = unknowns.modes.index(freedom) + 1
        return Unknown(f"Delta_{number}", symbol, LENGTH, f"sway {number}", known.sense)
    # The public name would put in the value of a known EI, which is to stay a factor until it is needed.
    letters = unknowns.rigidity(unknowns.skeleton.members[0]).value.letters
    name = f"theta_{freedom.label}" if any(isinstance(one, Known) for one in letters) else freedom.lead
    return Unknown(name, symbol, ANGLE, known.meaning, known.sense)


def _introduce(work: Worksheet, unknowns: JointUnknowns, symbols: Sequence[Letter]) -> None:
    work.step("Unknown displacements")
    count = len(unknowns.modes)
    kind = "translation" if work.problem.kind == "beam" else "sway"
    swaying = f"The {kind_of(work.problem)} has {counted(count, f'independent {kind}' if count > 1 else kind)}."
    work.say(" ".join([*unknowns.sentences(), swaying if count else why_no_sway(unknowns.sways)]))
    if not symbols:
        work.state("That leaves no unknown, and the slope-deflection equations give the end moments directly.")
    elif unknowns.large:
        swayed: list[Part] = [" and a translation ", Letter("Δ"), " for each sway"] if count else []
        work.state(f"There are {len(symbols)} unknowns: a rotation ", Letter("θ"), " for each such joint", *swayed, ".")
    else:
        work.state("The unknowns are " if len(symbols) > 1 else "The only unknown is ", *listed_parts(symbols), ".")


def _chord_rotations(work: Worksheet, unknowns: JointUnknowns) -> tuple[list[DrawnSway], dict[str, Quantity]]:
    """Those of each unit sway, and those that are known from support movement and changes of length."""
    sways, imposed = unknowns.sways, {}
    drawn = sway_step(work, sways, sways.drifts, "Sway and chord rotations") if sways.modes else []
    if sways.imposed.chords and not drawn:
        work.step("Chord rotations")
    for name, offset in imposed_offsets(work, sways).items():
        formula = offset / given("L", work.problem.members[name].length, LENGTH)
        meaning, symbol = f"the known chord rotation of {name}", Letter("ψ", f"{name},0" if drawn else name)
        imposed[name] = work.line(f"psi_{name}", formula, ANGLE, meaning, symbol=symbol)
    return drawn, imposed


def _end_moments(work: Worksheet, members: MemberEquations, found: Mapping[Freedom, Quantity]) -> None:
    unknowns = members.unknowns
    factor = common_rigidity([list(moment.coefficients.values()) for moment in members.moments.values()])
    factor = factor if all(size.value.letters >= factor.letters or not size.value for size in found.values()) else ONE
    sizes = found if factor == ONE else {freedom: size.scaled(factor) for freedom, size in found.items()}
    if found:
        work.step("End moments")
        cancels: list[Part] = [", in which ", Letter("EI"), " cancels"] if factor != ONE else []
        values = "these values" if len(found) > 1 else "this value"
        work.say(f"Put {values} back into the slope-deflection equations", *cancels, ".")
    for member in unknowns.skeleton.members:
        with work.silently(not found or member not in members.sample):
            for end in unknowns.skeleton.ends_of(member):
                if end in members.moments and str(Name("M", *end)) not in work.values:
                    work.line(Name("M", *end), members.moments[end].without(factor).at(sizes), in_letters=False)
    if unknowns.large:
        tabulate_end_moments(work, unknowns.skeleton.members)
    spring_reactions(work, unknowns, found)


METHOD = Method(
    title="Slope-deflection",
    objection=objection,
    solve=solve,
    close=finish,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    choices=Choices(switches=(replace(PINNED_ENDS, changes=None),), times_rigidity=True),
    reductions=(Reduction.MERGED_SPANS, Reduction.HALF_FOR_DISPLACEMENTS),
)
