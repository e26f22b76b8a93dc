"""What every result can do: become JSON, show itself, and draw itself. A member's also has its combinations."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields, is_dataclass
from numbers import Number
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, Self

from beamstab.later import changed, later
from beamstab.notices import Notice, quoted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from beamstab.output.sheet import Sheet

MAX_LISTED = 6
"""A `repr` shows at most this many items of a list."""

MAX_ALIKE = 2
"""A result quotes at most this many other combinations for one kind of warning. It only names the rest."""


def _public_fields(result: Any) -> list[Field[Any]]:
    return [field for field in fields(result) if not field.name.startswith("_")]


def plain(value: Any) -> Any:
    """`value` as dicts, lists and numbers. Dataclass fields that start with "_" are left out."""
    if isinstance(value, CombinationRow):
        return value.to_dict()
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in _public_fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _brief_list(items: list[Any] | tuple[Any, ...]) -> str:
    """The first items, written as a tuple. Dataclasses are only counted."""
    if items and is_dataclass(items[0]):
        return f"<{len(items)} {type(items[0]).__name__}>"
    text = ", ".join(map(_brief, items[:MAX_LISTED]))
    if len(items) == 1:
        text += ","
    elif len(items) > MAX_LISTED:
        text += f", <{len(items) - MAX_LISTED} more>"
    return f"({text})"


def _brief(value: Any) -> str:
    """A `repr` of bounded length: of an input the keys that were given, of a result its public values."""
    if hasattr(value, "model_fields_set"):
        keys = [key for key in type(value).model_fields if key in value.model_fields_set]
    elif isinstance(value, Result) and is_dataclass(value):
        keys = [
            field.name
            for field in _public_fields(value)
            if field.repr and getattr(value, field.name) is not None
        ]
    elif isinstance(value, list | tuple):
        return _brief_list(value)
    elif isinstance(value, Mapping) and not isinstance(value, dict):
        return repr(value)
    elif isinstance(value, str | Number | None):
        return repr(plain(value))
    else:
        return f"<{type(value).__name__}>"
    arguments = ", ".join(f"{key}={_brief(getattr(value, key))}" for key in keys)
    return f"{type(value).__name__}({arguments})"


class Shown:
    """Base of what shows itself in a terminal and in Jupyter. The code for that is imported only when needed."""

    def __init_subclass__(cls, **options: Any) -> None:
        """Copies the display methods into each subclass.

        `dataclass` replaces an inherited `__repr__`, and IPython looks no further than a class that has one.
        """
        super().__init_subclass__(**options)
        for name in ("__repr__", "_repr_pretty_"):
            setattr(cls, name, getattr(cls, name))

    def _sheet(self) -> "Sheet":
        """What there is to show, before it is laid out as text or HTML."""
        from beamstab.views.sheets import sheet_of

        return sheet_of(self)

    @property
    def _units(self) -> str:
        """The units in which it is shown, unless others are asked for."""
        return "SI"

    def __str__(self) -> str:
        from beamstab.output.text import as_text
        from beamstab.output.units import Units

        return as_text(self._sheet(), Units.named(self._units))

    def __repr__(self) -> str:
        return _brief(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from beamstab.output.html import as_html
        from beamstab.output.units import Units

        return as_html(self._sheet(), Units.named(self._units))


class Result(Shown):
    """Base of the results: frozen dataclasses whose public fields are the JSON keys."""

    _deferred: ClassVar[tuple[str, ...]] = ()
    """Properties that are JSON keys too, but cost time, and so are worked out only when they are read."""

    def to_dict(self) -> dict[str, Any]:
        """The result as dicts, lists and numbers, in N, mm and rad. It is the object that `--json` prints."""
        return plain(self) | {key: plain(getattr(self, key)) for key in self._deferred}

    def plot(self, ax: "Axes | None" = None, units: str | None = None) -> "Axes":
        """Draw the result with Matplotlib.

        Args:
            ax: The axes on which to draw the main panel alone. Without them, a whole new figure is drawn.
            units: "SI" or "US". The default is SI, but US for a check or a report to AISC 360.

        Returns:
            The axes of the main panel.

        Raises:
            InputError: If the units are not known.
        """
        from beamstab.output.units import Units
        from beamstab.views.plots import plot

        return plot(self, ax, Units.named(self._units if units is None else units))


@dataclass(frozen=True, repr=False)
class CombinationRow:
    """One load combination in a result. The analysis's main values, such as `load_factor`, are attributes too."""

    name: str
    limit_state: str
    """Either "ultimate" or "service"."""
    result: Any
    """The combination's whole result, or None if it has none. The main values are then None too."""
    reason: str | None
    """Why values are missing, if they are."""
    _keys: tuple[str, ...]
    """The names of the main values."""
    _severity: Any = None
    """Among rows with a result, the greatest governs."""
    _values: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The main values that are not those of `result`."""

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._keys:
            raise AttributeError(f"A combination's row has no {key!r}. Its `result` has all the values.")
        if key in self._values:
            return self._values[key]
        return None if self.result is None else getattr(self.result, key)

    def __dir__(self) -> list[str]:
        return ["name", "limit_state", *self._keys, "reason", "result", "to_dict"]

    def __repr__(self) -> str:
        arguments = ", ".join(
            f"{key}={value!r}" for key, value in self.to_dict().items() if value is not None
        )
        return f"CombinationRow({arguments})"

    def to_dict(self) -> dict[str, Any]:
        """The row as it stands in JSON, without its `result`."""
        return {key: plain(getattr(self, key)) for key in ("name", "limit_state", *self._keys, "reason")}


def ranked(rows: Iterable[CombinationRow]) -> list[CombinationRow]:
    """The rows from the one that governs down: ultimate before service, and then by severity. Ties keep their order."""
    rows = list(rows)
    solved = sorted(
        (row for row in rows if row.result is not None), key=attrgetter("_severity"), reverse=True
    )
    unsolved = [row for row in rows if row.result is None]
    return sorted(solved + unsolved, key=lambda row: row.limit_state != "ultimate")


def _warnings_of_all(
    rows: Sequence[CombinationRow], warnings_of: Callable[[Any], Sequence[Notice]]
) -> Iterator[Notice]:
    """The warnings of the governing combination, and then, after their names, those that the others add."""
    first, *others = ranked(rows)
    own = warnings_of(first.result)
    yield from own

    # For each code: the warnings that each of the other combinations adds.
    added: dict[str, dict[str, list[Notice]]] = {}
    codes = {warning.code for warning in own}
    for row in others:
        may_govern = row.limit_state == first.limit_state
        if row.result is None:
            warnings = (
                [Notice("combination-without-result", f"No result. {row.reason}")] if may_govern else []
            )
        else:
            warnings = [each for each in warnings_of(row.result) if each not in own]
        for warning in warnings:
            # The lighter loads of service would only repeat what the ultimate ones have said.
            if may_govern or warning.code not in codes:
                added.setdefault(warning.code, {}).setdefault(row.name, []).append(warning)
            if may_govern:
                codes.add(warning.code)

    for code, by_name in added.items():
        alike: dict[tuple[Notice, ...], list[str]] = {}
        for name, warnings in by_name.items():
            alike.setdefault(tuple(warnings), []).append(name)
        groups = list(alike.items())
        # Each reason for having no result may name another way to buckle, so all of those are quoted.
        count = len(groups) if code == "combination-without-result" else MAX_ALIKE
        texts = []
        for group, names in groups[:count]:
            label = "Combination" if len(names) == 1 else "Combinations"
            texts += [f"{label} {quoted(names)}: {warning}" for warning in group]
        rest = [name for _, names in groups[count:] for name in names]
        if rest:
            texts[-1] += f" Likewise {quoted(rest)}: see each with `--combination`."
        yield from (Notice(code, text) for text in texts)


def _joined_warnings(rows: Sequence[CombinationRow], name: str) -> tuple[Notice, ...]:
    """The warnings that the results of all the rows have under this attribute's `name`."""
    return tuple(_warnings_of_all(rows, attrgetter(name)))


@dataclass(frozen=True, eq=False, kw_only=True)
class MemberResult(Result):
    """Base of the results for a member under its loads. With combinations it is that of the one that governs."""

    combination: str | None = None
    """The name of the load combination that this result is for, or None if the member has no combinations."""
    combinations: tuple[CombinationRow, ...] = field(default=(), repr=False)
    """A row for each combination, in the member's order. If one was chosen, it has the only row."""

    def to_dict(self) -> dict[str, Any]:
        """The result as dicts, lists and numbers, in N, mm and rad. It is the object that `--json` prints."""
        keys = super().to_dict()
        for key in ("combination", "combinations"):
            keys[key] = keys.pop(key)  # The table reads best at the end.
        return keys

    @property
    def _rivals(self) -> list[CombinationRow]:
        """The rows of the governing combination's limit state, from that one down."""
        rows = ranked(self.combinations)
        return [row for row in rows if row.limit_state == rows[0].limit_state]

    @property
    def _warnings_field(self) -> str:
        """The field that holds the warnings, or those of them that take no further analysis."""
        return "_warnings" if "warnings" in self._deferred else "warnings"

    def _with_warnings(self, *warnings: Notice) -> Self:
        """The result with these warnings before its own."""
        if not warnings:
            return self
        return changed(self, **{self._warnings_field: (*warnings, *getattr(self, self._warnings_field))})

    def _among(self, rows: tuple[CombinationRow, ...]) -> Self:
        """This result as the one that governs these rows, with the warnings of them all."""
        if "warnings" in self._deferred:
            return changed(self, combinations=rows, _warnings=later(_joined_warnings, rows, "_warnings"))
        return changed(self, combinations=rows, warnings=_joined_warnings(rows, "warnings"))

    def _all_warnings(self) -> tuple[Notice, ...]:
        """The warnings of all the rows, with those that take a further analysis."""
        return _joined_warnings(self.combinations, "warnings")
