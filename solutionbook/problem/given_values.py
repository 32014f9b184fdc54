"""Values for a problem's parameters that come from outside its file."""

from collections.abc import Mapping

from solutionbook.algebra import Value
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.expressions.expression import read_value
from solutionbook.problem.read import declarations_of
from solutionbook.problem.text.document import Node
from solutionbook.problem.text.tree import listed, quoted


def given_parameters(document: Node, settings: Mapping[str, object]) -> dict[str, Value]:
    """Each is read as a value in the file is, so a bare number is in the file's units."""
    if not settings:
        return {}
    declared, place, found = declarations_of(document), Place(document.place.file), {}
    for name, setting in settings.items():
        if name not in declared.parameters:
            known = f"It has {listed(declared.parameters)}." if declared.parameters else "It has no `parameters`."
            mend = f"{did_you_mean(str(name), declared.parameters)} {known}".strip()
            raise InputError(f"the problem has no parameter {quoted(str(name))}.", place, mend)
        try:
            found[name] = read_value(str(setting), declared.parameters[name].typed.dimension, declared.scope)
        except InputError as error:
            raise InputError(f"in the value given for `{name}`, {error.message}", place, error.mend) from None
    return found


def first_values_note(document: Node, given: Mapping[str, Value]) -> tuple[str, ...]:
    """Says which values stand for the parameters that vary and were not given, if there are any."""
    declared = declarations_of(document)
    varying = (name for name, parameter in declared.parameters.items() if len(parameter.choices or ()) > 1)
    values = ", ".join(declared.filled(f"{name} = {{{name}}}") for name in varying if name not in given)
    if not values:
        return ()
    return (
        f"This problem's numbers vary, and its first values were used: {values}. If your paper has others, give them "
        "with `--set`, or give `--student` and `--seed`.",
    )
