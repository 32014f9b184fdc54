"""How large an input may be. Each limit is far above classroom use, and is checked before the work it would cause."""

from solutionbook.problem.errors import InputError, Place

FILE_BYTES = 1_000_000
ENTRIES = 30_000  # values in one file, an alias counting as all that it stands for
NESTING = 20  # lists and maps within each other, and brackets in an expression
ALIASES = 1000

NODES = 200
SECTIONS = 200  # that `find` names
MEMBERS = 400
LOADS = 2000  # after lists and runs are split among their members
LOADS_ON_A_MEMBER = 100  # the moment between each two is a sum over all before them
LOADED_MEMBERS = 10_000  # a run counting as all its members, even under a point load
CASES = 12  # each is solved alone too
INFLUENCE_LINES = 24
ORDINATES = 100
AXLES = 40  # each is tried over every corner of every influence line
PARAMETERS = 100
NAME_CHARACTERS = 24
TEXT_CHARACTERS = 20_000

EXPRESSION_CHARACTERS = 400
MAGNITUDE = 30  # a number lies between 1e-30 and 1e30, or is zero
EXPONENT = 100
DEGREE = 12  # the total power of the letters in one term
LOAD_DEGREE = 10  # the power of x in a load
TERMS = 24

SYMBOLS = 12
MEMBERS_WITH_SYMBOLS = 60
ASSUMPTIONS = 30
CYCLES = 200


def at_most(count: int, limit: int, things: str, place: Place | None, mend: str) -> None:
    if count > limit:
        raise InputError(f"there are too many {things}: the limit is {limit:,}.", place, mend)
