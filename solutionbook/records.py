"""`@record`: the way to declare a class of fields that never change.

`dataclass(frozen=True)` compiles six methods for each class at import, which for the classes behind one solution came
to a fifth of a cold start. A record compiles none of its own. It is frozen to the type checker and not at run time.
Users' code is not type-checked, so the classes of the public API alone are `dataclass(frozen=True)`. A plain
`@dataclass` is state that changes.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, dataclass, field, fields
from functools import cache
from operator import attrgetter
from types import CodeType, FunctionType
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
        is_plain = _only_stores_arguments(kind)
        dataclass(kind, init=not is_plain, repr=False, eq=False, kw_only=kw_only)
        if is_plain:
            kind.__init__ = _initialiser(kind)
        for name, method in {"__repr__": _shown, **(_by_value(kind) if eq else {})}.items():
            if not vars(kind).get(name):
                setattr(kind, name, method)
        return kind

    return define(kind) if kind else define


def _only_stores_arguments(kind: Any) -> bool:
    """Whether its `__init__` would do nothing else. Any other is left to `dataclass`."""
    inherited = getattr(kind, "__dataclass_fields__", {}).values()
    declared = [each for each in (*inherited, *vars(kind).values()) if isinstance(each, Field)]
    if hasattr(kind, "__post_init__") or "__init__" in vars(kind):
        return False
    return all(each.init and each.default_factory is MISSING for each in declared)


def _initialiser(kind: Any) -> FunctionType:
    """The `__init__` that `dataclass` would compile, made by renaming the arguments of one that is compiled already."""
    by_place = [each for each in fields(kind) if not each.kw_only]
    by_name = [each for each in fields(kind) if each.kw_only]
    names = tuple(each.name for each in by_place + by_name)
    defaults = tuple(each.default for each in by_place if each.default is not MISSING)
    if any(each.default is MISSING for each in by_place[len(by_place) - len(defaults) :]):
        raise TypeError(f"in {kind.__name__}, a field without a default follows one that has one")
    code = _code_that_stores(len(names)).replace(
        co_qualname=f"{kind.__qualname__}.__init__",
        co_varnames=("self", *names),
        co_names=names,
        co_argcount=1 + len(by_place),
        co_kwonlyargcount=len(by_name),
    )
    initialiser = FunctionType(code, {}, argdefs=defaults)
    initialiser.__kwdefaults__ = {each.name: each.default for each in by_name if each.default is not MISSING}
    return initialiser


@cache
def _code_that_stores(count: int) -> CodeType:
    """Of `def __init__(self, f0, f1): self.f0 = f0; self.f1 = f1`, with this many fields."""
    names = [f"f{index}" for index in range(count)]
    body = "; ".join(f"self.{name} = {name}" for name in names) or "pass"
    module = compile(f"def __init__(self, {', '.join(names)}): {body}", "<record>", "exec")
    return next(constant for constant in module.co_consts if isinstance(constant, CodeType))


def _shown(item: Any) -> str:
    listed = ", ".join(f"{each.name}={getattr(item, each.name)!r}" for each in fields(item) if each.repr)
    return f"{type(item).__qualname__}({listed})"


def _by_value(kind: Any) -> dict[str, Callable[..., Any]]:
    names = [each.name for each in fields(kind) if each.compare]
    contents = attrgetter(*names or ["__class__"])

    def equal(item: Any, other: Any) -> Any:
        return contents(item) == contents(other) if type(item) is type(other) else NotImplemented

    return {"__eq__": equal, "__hash__": lambda item: hash(contents(item))}
