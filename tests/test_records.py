"""A record's `__init__` is not compiled by `dataclass`, and must behave as if it were."""

from dataclasses import asdict, dataclass, field, replace
from inspect import signature

import pytest

from solutionbook.records import record


def _declared(decorate):
    @decorate(kw_only=True)
    class Load:
        case: str = "dead"
        holder: str

    @decorate()
    class Point(Load):
        size: int
        at: int = 0
        note: str = field(default="", repr=False)

    return Point


def test_a_record_takes_the_arguments_that_a_dataclass_takes():
    ours, theirs = _declared(record), _declared(dataclass)
    arguments = [[(p.name, p.kind, p.default) for p in signature(kind).parameters.values()] for kind in (ours, theirs)]
    assert arguments[0] == arguments[1]
    assert asdict(replace(ours(5, holder="AB"), at=2)) == asdict(theirs(5, 2, holder="AB"))
    with pytest.raises(TypeError, match="holder"):
        ours(5)


def test_a_field_without_a_default_cannot_follow_one_with():
    with pytest.raises(TypeError, match="without a default"):

        @record
        class Wrong:
            first: int = 0
            second: int
