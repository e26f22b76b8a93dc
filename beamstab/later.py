"""Fields of a result that take a further analysis, and so are worked out only when they are first read.

They stay fields of their dataclass, and a program that reads them sees only their values.
"""

from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any, Generic, TypeVar, cast

Value = TypeVar("Value")
Class = TypeVar("Class", bound=type)


class Later(Generic[Value]):
    """A value that `find` gives when it is first called for. What `find` holds is then let go."""

    def __init__(self, find: Callable[[], Value]) -> None:
        self._find: Callable[[], Value] | None = find

    def __call__(self) -> Value:
        find = self._find
        if find is not None:
            self._value = find()
            self._find = None
        return self._value

    def part(self, name: str) -> Any:
        """An attribute of the value, for a `deferrable` field."""
        return Later(partial(_attribute, self, name))


def _attribute(whole: Later[Any], name: str) -> Any:
    return getattr(whole(), name)


def later(find: Callable[..., Value], *arguments: Any) -> Value:
    """What stands for `find(*arguments)` in a `deferrable` field."""
    return cast("Value", Later(partial(find, *arguments)))


class _Field:
    """Gives the value of a field, whether that holds the value itself or a `Later`."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, result: Any, _: type) -> Any:
        if result is None:
            raise AttributeError(self.name)  # A dataclass would take anything else for a default.
        value = vars(result)[self.name]
        return value() if isinstance(value, Later) else value

    def __set__(self, result: Any, value: Any) -> None:
        vars(result)[self.name] = value


def deferrable(*names: str) -> Callable[[Class], Class]:
    """A decorator that lets these fields of a dataclass be given as a `Later`."""

    def decorate(cls: Class) -> Class:
        for name in names:
            setattr(cls, name, _Field(name))
        return cls

    return decorate


def changed(result: Value, **changes: Any) -> Value:
    """As `dataclasses.replace`, but without working out any deferred field."""
    kept = {field.name: vars(result)[field.name] for field in fields(cast("Any", result))}
    return type(result)(**(kept | changes))
