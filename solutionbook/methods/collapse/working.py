"""The steps of a collapse analysis, in the order in which a person would take them."""

from collections.abc import Sequence
from math import isclose

from solutionbook.algebra import Value
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.collapse.decimals import in_decimals
from solutionbook.methods.collapse.design import near_design_value, write_needed
from solutionbook.methods.collapse.fields import Fields
from solutionbook.methods.collapse.linkage import Linkage
from solutionbook.methods.collapse.mechanisms import trial_mechanism, true_mechanism
from solutionbook.methods.collapse.moments import Moments
from solutionbook.methods.collapse.pictures import sites_drawing
from solutionbook.methods.collapse.reactions import write_reactions
from solutionbook.methods.collapse.search import Collapse, find_collapse
from solutionbook.methods.collapse.sites import Sites
from solutionbook.methods.collapse.trials import Trial, Trials
from solutionbook.methods.collapse.upper_bounds import LAMBDA, Tried, write_combinations, write_independent
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, kind_of, worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import end_label
from solutionbook.trace import Letter, Quantity, Worksheet, given
from solutionbook.trace.functions import Extreme
from solutionbook.trace.usual_slips import UsualSlip

SAME_FACTOR = 1e-9
MOST_COMPARED = 8  # factors in one line


def solve(work: Worksheet) -> None:
    work.problem = near_design_value(work.problem)
    sites = Sites(work.problem)
    fields = Fields(sites, Linkage(work.problem))
    collapse = find_collapse(fields)
    independent, combined = _mechanisms(fields, collapse)
    _count(work, fields)
    write_independent(work, sites, independent)
    if combined:
        write_combinations(work, sites, combined, independent)
    tried = [*independent, *combined]
    governing = next((each for each in tried if _reaches(each, collapse)), tried[-1])
    factor = _least(work, tried, governing)
    _kind_of_collapse(work, fields, collapse, governing)
    moments = Moments(work, fields, collapse, factor)
    moments.write(governing, independent)
    _name_hinges(work, moments)
    write_reactions(moments)


def _reaches(tried: Tried, collapse: Collapse) -> bool:
    return isclose(tried.mechanism.factor, collapse.factor, rel_tol=SAME_FACTOR)


def _mechanisms(fields: Fields, collapse: Collapse) -> tuple[list[Tried], list[Tried]]:
    """The independent ones, and the combinations. The true one is added if no trial reaches it."""
    sites, linkage, trials = fields.sites, fields.linkage, Trials(fields, collapse.hinges)
    tried: list[Tried] = []

    def attempt(trial: Trial) -> None:
        mechanism = trial_mechanism(sites, linkage, trial.hinges)
        if mechanism.factor or trial in trials.independent:
            tried.append(Tried(len(tried) + 1, trial, mechanism))

    for trial in trials.independent:
        attempt(trial)
    for trial in trials.combinations():
        if set(trial.hinges) != set(collapse.hinges):
            attempt(trial)
    if not any(_reaches(each, collapse) for each in tried):
        mechanism = true_mechanism(sites, linkage, collapse.hinges)
        tried.append(Tried(len(tried) + 1, trials.through(collapse.hinges), mechanism))
    return tried[: len(trials.independent)], tried[len(trials.independent) :]


def _count(work: Worksheet, fields: Fields) -> None:
    problem, sites = work.problem, fields.sites
    work.step("Possible hinges")
    work.say(
        *worded("A section stays straight until its moment reaches $M_p$, and then turns as a hinge. "),
        *_left_out(work),
    )
    with work.from_detail(Detail.FULL):
        work.state(
            "Any mechanism gives a factor that is too high or just right. Any set of moments that balances the loads "
            "within the strength of the members gives one that is too low or just right. When the two factors are "
            "equal, that is the factor at collapse."
        )
    work.say(
        "A hinge can form only where the moment may peak: at a rigid joint or a fixed end, under a point load, or "
        "somewhere under a spread load. Where two members meet, it forms in the weaker."
    )
    work.figure(sites_drawing(sites), "The possible hinges")
    where = f"A hinge may form at {abridged((site.label for site in sites.all), 16)}. "
    if end := next((site for site in sites.all if site.node not in (None, site.label)), None):
        where += f"Here {end.label} means the end of that member at {end.node}. "
    if spread := [site.label for site in sites.all if site.segment]:
        where += f"For {abridged(spread)}, under a spread load, the place is not yet known. "
    apart = "" if fields.redundants == static_indeterminacy(problem) else ", axial forces apart"
    counts = counted(len(sites.all), "possible hinge"), counted(fields.redundants, "redundant"), apart
    work.state(where, *worded("With {} ($N$) and {} ($r$){}, the number of independent mechanisms is", *counts))
    possible = work.define("hinges_possible", len(sites.all), meaning="the number of possible hinges", symbol="N")
    degree = work.define("redundancy", fields.redundants, meaning="the number of redundant moments", symbol="r")
    work.line("mechanisms", possible - degree, meaning="the number of independent mechanisms", symbol="n")


def _left_out(work: Worksheet) -> list[str]:
    problem, notes = work.problem, ["Axial force and shear do not reduce it. "]
    if any(member.bar for member in problem.members.values()):
        notes.append("The bars neither yield nor buckle. ")
    if any(restraint.spring for restraint in problem.restraints):
        notes.append("A spring does not yield, so in a mechanism it acts as a rigid support. ")
    if len(problem.forces) < len(problem.loads):
        notes.append("Movements of supports, temperature and lack of fit do not change the collapse load. ")
    if problem.find or problem.find_along:
        notes.append("Only results at collapse are worked, and no elastic ones. ")
    return notes


def _least(work: Worksheet, tried: Sequence[Tried], governing: Tried) -> Quantity:
    assert governing.factor
    problem, factors = work.problem, [each.factor for each in tried if each.factor]
    work.step("The collapse load")
    if len(factors) > 1:
        work.say("No mechanism gives too low a factor, so take the least. The next step proves that none is lower.")
    is_least = min(factors, key=lambda each: problem.number(each.value)) is governing.factor
    compared = 1 < len(factors) <= MOST_COMPARED and is_least
    formula = Extreme(tuple(factors), False, problem.sample) if compared else governing.factor
    meaning = "the factor on the loads at collapse"
    factor = in_decimals(work.problem, work.line("load_factor", formula, meaning=meaning, symbol=LAMBDA))
    work.answer(factor)
    if len(factors) > 1:
        hint = "You seem to have taken the largest factor. The structure collapses at the least."
        work.claim(UsualSlip(hint, {factor: Extreme(tuple(factors), True, problem.sample)}))
    for other in tried:
        if other.factor and not isclose(other.mechanism.factor, governing.mechanism.factor, rel_tol=1e-3):
            hint = f"This is the factor of a {other.trial.kind.value} mechanism, but another mechanism has a lower one."
            work.claim(UsualSlip(hint, {factor: other.factor}))
    _collapse_load(work, factor)
    write_needed(work, factor)
    return factor


def _collapse_load(work: Worksheet, factor: Quantity) -> None:
    """Where all the loads are multiples of one letter, a book gives that letter's value at collapse."""
    sizes = [size for load in work.problem.forces for size in load.amounts if size]
    names = set.intersection(*(size.letters for size in sizes))
    names = {name for name in names if name not in (factor.value * Value.letter(name)).letters}
    if len(names) == 1:
        load = given(None, Value.letter(name := names.pop()))
        symbol = Letter(name, "c") if len(name) == 1 else Letter("W", "c")
        meaning = f"the value of {name} at collapse"
        work.answer(
            in_decimals(work.problem, work.line("collapse_load", factor * load, meaning=meaning, symbol=symbol))
        )


def _kind_of_collapse(work: Worksheet, fields: Fields, collapse: Collapse, governing: Tried) -> None:
    hinges, kind = governing.mechanism.positions, kind_of(work.problem)
    sentences = [f"The {kind} collapses by mechanism {governing.number}, with {counted(len(hinges), 'hinge')}. "]
    others = [site.label for site in collapse.yielded if site not in hinges]
    left = collapse.open_ways.shape[1]
    if others:
        sentences.append(
            f"The collapse is over-complete: {abridged(others)} {agreeing(others, 'becomes a hinge', 'become hinges')} "
            "at the same factor, so more than one mechanism can form. "
        )
    if left:
        sentences.append(
            f"The collapse is {'also ' if others else ''}partial: part of the {kind} stands, with "
            f"{counted(left, 'redundant')} still undetermined. "
            f"Complete collapse takes {counted(fields.redundants + 1, 'hinge')} in one mechanism."
        )
    if not others and not left:
        sentences.append(f"The collapse is complete: the hinges leave the whole {kind} statically determinate.")
    work.state(*sentences)


def _name_hinges(work: Worksheet, moments: Moments) -> None:
    """From each end of a member, the distance to the nearest hinge within it."""
    for member in moments.sites.beams:
        inside = [site for site in moments.collapse.yielded if site.member is member and not site.node]
        if not inside:
            continue
        first, last = (moments.places.get(site) or given(None, site.at, LENGTH) for site in (inside[0], inside[-1]))
        for node, formula in ((member.start, first), (member.end, given(None, member.length) - last)):
            name, meaning = (
                member.name_from(node),
                f"the distance from {node} to the nearest hinge within {member.label}",
            )
            site = inside[0] if node == member.start else inside[-1]
            found = work.define(
                f"hinge_{name}", formula, LENGTH, meaning, symbol=Letter("x", end_label(node, site.label))
            )
            if node == member.start and site.segment:
                work.answer(in_decimals(work.problem, found))
