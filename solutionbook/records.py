"""`@record`: the way to declare a class of fields that never change.

`dataclass(frozen=True)` compiles six methods for each class at import, which for the classes behind one solution came
to a fifth of a cold start. A record compiles only `__init__`. It is frozen to the type checker and not at run time.
Users' code is not type-checked, so the classes of the public API alone are `dataclass(frozen=True)`. A plain
`@dataclass` is state that changes.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@overload
def record(kind: type[T], /) -> type[T]: ...
@overload
def record(*, eq: bool = True, kw_only: bool = False) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(kind: Any = None, /, *, eq: bool = True, kw_only: bool = False) -> Any:
    def define(kind: Any) -> Any:
        kind.__doc__ = kind.__doc__ or kind.__name__  # or else `dataclass` works out a signature to put there
        dataclass(kind, repr=False, eq=False, kw_only=kw_only)
        for name, method in {"__repr__": _shown, **(_by_value(kind) if eq else {})}.items():
            if not vars(kind).get(name):
                setattr(kind, name, method)
        return kind

    return define(kind) if kind else define


def _shown(item: Any) -> str:
    listed = ", ".join(f"{each.name}={getattr(item, each.name)!r}" for each in fields(item) if each.repr)
    return f"{type(item).__qualname__}({listed})"


def _by_value(kind: Any) -> dict[str, Callable[..., Any]]:
    names = [each.name for each in fields(kind) if each.compare]
    contents = attrgetter(*names or ["__class__"])

    def equal(item: Any, other: Any) -> Any:
        return contents(item) == contents(other) if type(item) is type(other) else NotImplemented

    return {"__eq__": equal, "__hash__": lambda item: hash(contents(item))}
