"""The base of every table of a member file: frozen, tolerant of spelling, and plain about faults."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, wraps
from inspect import Signature
from types import NoneType
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self, TypeVar, Union, cast

from pydantic import BaseModel, ConfigDict, Discriminator, Tag, ValidationError, model_validator
from pydantic.json_schema import WithJsonSchema
from pydantic_core import ErrorDetails

from beamstab.errors import InputError, Place
from beamstab.model.fields import LEVELS, suggestion, word
from beamstab.model.signature import signature_of

AnyTable = TypeVar("AnyTable", bound="Table")
Value = TypeVar("Value")

MAX_FAULTS = 50
"""An error lists at most this many faults."""

_REMEDIES = {
    "level": f"The height of a load can halve the result, so it has no default. Choose from {', '.join(LEVELS)}.",
    "length": 'Put length = "6 m", say, above the first [table].',
}
"""What to say of a missing key, where "Add it." is not enough."""


class Faults(InputError):
    """Faults of a whole table. Each starts with the key, within that table, that it is about."""

    def __init__(self, *faults: str) -> None:
        super().__init__("\n".join(faults))


class _Refused(NamedTuple):
    """Stands for the value of a key that cannot be used, so that the other keys are still checked."""

    reason: str


def _as_written(value: object) -> str:
    """A value much as a member file spells it, cut to 60 characters for a message."""
    text = json.dumps(value, ensure_ascii=False, default=str, skipkeys=True)
    return text if len(text) <= 60 else text[:57] + "..."


def _sentences(error: ErrorDetails) -> list[str]:
    """One of pydantic's errors in our own words. Each sentence starts with a place, such as loads[0].level."""
    # Steps in angle brackets are the tags of `one_of`, not keys of the file.
    steps = [step for step in error["loc"] if not str(step).startswith("<")]
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")
    cause = error.get("ctx", {}).get("error")
    value = error["input"]
    if isinstance(cause, Faults):
        return [f"{place}.{line}".lstrip(".") for line in str(cause).splitlines()]
    if isinstance(value, _Refused):
        return [f"{place} {value.reason}"]
    if error["type"] == "missing":
        return [f"{place} is missing. {_REMEDIES.get(str(steps[-1]), 'Add it.')}"]
    if error["type"] == "tuple_type":
        return [f"{place} must be a list of tables. In TOML, start each with [[{place}]]."]
    if error["type"] == "model_type":
        cause = "must be a table of keys and values."
    elif cause is None:
        cause = f"is wrong: {error['msg']}."
    return [f"{place} = {_as_written(value)} {cause}"]


def faults_of(error: ValidationError) -> list[str]:
    """A sentence for each fault that validation found."""
    return [sentence for details in error.errors() for sentence in _sentences(details)]


def _place_of(fault: str) -> Place:
    """The place with which every fault of a table starts: ("loads", 0, "level") for loads[0].level."""
    steps = re.findall(r"\[(\d{1,9})\]|([^.\[\]:]+)", fault.partition(" ")[0])
    return tuple(key or int(index) for index, key in steps)


def refusal(faults: list[str]) -> InputError:
    """The error that lists these faults, each once and on a line of its own."""
    lines = list(dict.fromkeys(faults))
    if len(lines) > MAX_FAULTS:
        lines[MAX_FAULTS:] = [f"... and {len(lines) - MAX_FAULTS} more."]
    error = InputError("\n".join(lines))
    error._places = tuple(_place_of(line) for line in str(error).split("\n"))
    return error


if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class _TableType(ModelMetaclass):
    """Sends a table's constructor through `from_dict`, and gives it a signature that names its keys.

    Nested tables bypass the constructor, so their faults are collected with those of the outer one.
    """

    def __call__(cls, **keys: Any) -> Any:
        return cast("type[Table]", cls).from_dict(keys)

    @property
    def __signature__(cls) -> Signature:
        return signature_of(cast("type[Table]", cls))

    @__signature__.setter
    def __signature__(cls, _: object) -> None:
        """Ignores the signature that pydantic assigns when it builds the class, which shows the validators."""


def key_name(key: object) -> str:
    """A key in standard spelling, by which "Web_Thickness" equals "web-thickness", and "from_" equals "from"."""
    return word(key).strip("-")


@cache
def _keys(table: type["Table"]) -> tuple[frozenset[str], dict[str, str]]:
    """The exact keys of a table, and the exact key for each `key_name` and each synonym."""
    keys = [field.alias or name for name, field in table.model_fields.items()]
    return frozenset(keys), {key_name(key): key for key in keys} | table.synonyms


class Table(BaseModel, metaclass=_TableType):
    """Base of the input classes. Each field is a key of the member file, and a keyword of the constructor."""

    __slots__ = ("_derived",)

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    synonyms: ClassVar[dict[str, str]] = {}
    """Other accepted names, spelled as `key_name` spells them, and the key that each stands for."""
    hints: ClassVar[dict[str, str]] = {}
    """What to say to a key that users often expect here, where the nearest spelling would mislead."""

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Any:
        """Build the table from its keys in the member file.

        Raises:
            InputError: With a line for each fault.
        """
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise refusal(faults_of(error) + key_faults(cls, data)) from None

    def _key_faults(self) -> Iterator[str]:
        """Faults in which keys are given together. It must not look at the values, which may be unchecked."""
        return iter(())

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, in N and mm, as `from_dict` and a JSON member file take them."""
        return {
            field.alias or name: _plain(getattr(self, name))
            for name, field in type(self).model_fields.items()
            if name in self.model_fields_set or name in ("shape", "type")
        }

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, data: Any) -> Any:
        """Gives each key its exact spelling, drops those set to None, and marks unknown and repeated ones."""
        if type(data) is cls:
            return data
        exact_keys, spellings = _keys(cls)
        if type(data) is dict and exact_keys.issuperset(data) and NoneType not in map(type, data.values()):
            return data
        if not isinstance(data, Mapping):
            return data
        respelled: dict[str, Any] = {}
        for key, value in data.items():
            exact_key = spellings.get(key_name(key))
            if exact_key is None:
                options = [field.alias or name for name, field in cls.model_fields.items()]
                remedy = cls.hints.get(key_name(key)) or suggestion(key, options)
                respelled[str(key)[:40]] = _Refused(f"is not a known key. {remedy}")
            elif exact_key in respelled:
                respelled[exact_key] = _Refused(f'is given twice, once as "{key}". Keep one.')
            elif value is not None:
                respelled[exact_key] = value
        return respelled


def derived(find: Callable[[AnyTable], Value]) -> Callable[[AnyTable], Value]:
    """A decorator for a function of one table, which is then called only once for each. A copy starts afresh.

    It is for what merely restates the table's keys, and is asked for again and again. The value must not be changed.
    """

    @wraps(find)
    def once(table: AnyTable) -> Value:
        try:
            known = _DERIVED.__get__(table)
        except AttributeError:
            known = {}
            _DERIVED.__set__(table, known)
        if find not in known:
            known[find] = find(table)
        return known[find]

    return once


_DERIVED = vars(Table)["_derived"]
"""The slot that holds those values. It is no field, so it is not copied, compared or saved."""


class KeyCheckedTable(Table):
    """A table whose keys may contradict each other. It is refused if `_key_faults` finds any."""

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        faults = list(self._key_faults())
        if faults:
            raise Faults(*faults)
        return self


def key_faults(table: type[Table] | None, data: Any, place: str = "") -> list[str]:
    """The contradictions among the keys of `data`, each after the prefix `place`.

    Validation reaches them only if every value is valid. This finds them in a table that has failed it.
    """
    if table is None or not isinstance(data, Mapping):
        return []
    _, spellings = _keys(table)
    if any(key_name(key) not in spellings for key in data):
        # A misspelt key has its own message, and the key that was meant would be called missing.
        return []
    given = {spellings[key_name(key)]: True for key, value in data.items() if value is not None}
    return [place + fault for fault in table.model_construct(None, **given)._key_faults()]


def table_named(tables: Mapping[str, type[Table]], name: object) -> type[Table] | None:
    """The one of `tables` that has this name, however it is spelled."""
    return {word(key): table for key, table in tables.items()}.get(word(name))


def _plain(value: Any) -> Any:
    """A field's value with dicts for its tables and lists for its tuples."""
    if isinstance(value, Table):
        return value.to_dict()
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def get(data: Any, key: str) -> Any:
    """The value of `key` in a table, validated or not and however the key is spelled, else None."""
    if data is None:
        return None
    if isinstance(type(data), _TableType):
        return data.__dict__.get("from_" if key == "from" else key)
    if type(data) is dict and key in data:
        return data[key]
    if not isinstance(data, Mapping):
        return None
    return next((value for name, value in data.items() if key_name(name) == key_name(key)), None)


def one_of(key: str, tables: Mapping[str, type[Table]], otherwise: Callable[[Any], str | None]) -> Any:
    """The type of a field that holds one of `tables`, chosen by the value of their `key`.

    `otherwise` gives the choice for data without that key.
    """
    tags = {spelled: f"<{name}>" for name in tables for spelled in (name, word(name))}
    class_tags = {table: f"<{name}>" for name, table in tables.items()}
    names = [name for name, table in tables.items() if key in table.model_fields]

    def tag(data: Any) -> str:
        if type(data) in class_tags:
            return class_tags[type(data)]
        name = get(data, key)
        if isinstance(name, str) and name in tags:
            return tags[name]
        return tags.get(word(name or otherwise(data)), "<>")

    class _Unknown(Table):
        """Takes the data that names none of the tables, in order to refuse it in plain words."""

        @model_validator(mode="before")
        @classmethod
        def _refuse(cls, data: Any) -> Any:
            if not isinstance(data, Mapping):
                raise InputError(f'must be a table of keys and values, with "{key}" among them.')
            name = get(data, key)
            if name is None:
                raise Faults(f"{key} is missing. Choose from {', '.join(names)}.")
            raise Faults(f"{key} = {_as_written(name)} is not known. {suggestion(name, names)}")

    members: list[Any] = [Annotated[table, Tag(name)] for table, name in class_tags.items()]
    members.append(Annotated[_Unknown, WithJsonSchema(None), Tag("<>")])
    return Annotated[Union[tuple(members)], Discriminator(tag)]  # noqa: UP007
