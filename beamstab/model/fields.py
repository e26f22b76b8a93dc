"""The kinds of value that a member file holds, as pydantic validators.

A validator's message continues a sentence that starts with the key and its value.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Literal, get_args
from unicodedata import normalize

from pydantic import GetPydanticSchema, WithJsonSchema
from pydantic_core import core_schema

from beamstab.errors import InputError
from beamstab.model import units
from beamstab.model.profiles import Points, Profile
from beamstab.model.units import HUGE, Kind, parse

MAX_ITEMS = 2000
"""The limit on the entries in each list of things along a member."""

Sign = Literal["any", "non-negative", "positive"]

QUANTITY_SCHEMA = {"type": ["number", "string"]}
_BRITISH_SPELLINGS = {"center": "centre", "shear-center": "shear-centre"}
_MEANT = dict.fromkeys(("pinned", "pin", "hinged", "roller", "simple", "simply-supported"), "fork")
_MEANT |= {"clamped": "fixed", "built-in": "fixed", "udl": "distributed", "uniform": "distributed"}
_MEANT |= {"j": "it", "cw": "iw", "tw": "web-thickness"}
"""Words of the trade whose nearest spelling means something else."""


def validated_by(function: Callable[[Any], Any], schema: dict[str, Any]) -> GetPydanticSchema:
    """Metadata for `Annotated`: `function` validates the field, and `schema` describes it in JSON Schema."""
    return GetPydanticSchema(
        lambda *_: core_schema.no_info_plain_validator_function(function),
        WithJsonSchema(schema).__get_pydantic_json_schema__,
    )


def word(text: object) -> str:
    """A keyword in its standard spelling: lower case, hyphens, British."""
    return _standard_spelling(str(text))


@lru_cache(maxsize=512)
def _standard_spelling(text: str) -> str:
    plain = "-".join(normalize("NFKC", text).lower().replace("_", " ").replace("–", "-").split())
    return _BRITISH_SPELLINGS.get(plain, plain)


def suggestion(text: object, options: Iterable[str]) -> str:
    """The remedy for an unknown word: the option that was probably meant, if any, and then all the options."""
    names = {word(option): option for option in options}
    choose = f"Choose from {', '.join(names.values())}."
    meant = _MEANT.get(word(text), "")
    nearest = [meant] if meant in names else get_close_matches(word(text)[:40], names, n=1, cutoff=0.5)
    return f'Did you mean "{names[nearest[0]]}"? {choose}' if nearest else choose


def choice(*options: str) -> GetPydanticSchema:
    """Metadata for a field that holds one of these words, however it is spelled."""
    names = {word(option): option for option in options}

    def validate(value: object) -> str:
        if isinstance(value, str):
            option = names.get(value) or names.get(word(value))
            if option:
                return option
        raise InputError(f"is not known. {suggestion(value, options)}")

    american = [spelling for spelling, british in _BRITISH_SPELLINGS.items() if british in options]
    return validated_by(validate, {"enum": [*options, *american]})


def _number_parser(kind: Kind, sign: Sign) -> Callable[[object], float]:
    """The function that reads one quantity of this kind and sign, in N and mm."""
    least = {"any": -HUGE, "non-negative": 0.0, "positive": 1e-30}[sign]

    def validate(value: object) -> float:
        if (type(value) is float or type(value) is int) and least < value < HUGE:
            return float(value)
        number = parse(value, kind)
        if number < least:
            raise InputError("must be greater than zero." if sign == "positive" else "must not be negative.")
        return number

    return validate


def measure(kind: Kind, sign: Sign = "any") -> GetPydanticSchema:
    """Metadata for a field that holds one quantity: a number in N and mm, or text with a unit."""
    note = f"{kind.name[0].upper()}{kind.name[1:]}: a number in N and mm, or text such as {kind.example}."
    return validated_by(_number_parser(kind, sign), QUANTITY_SCHEMA | {"description": note})


def limit_entries(value: Any, max_entries: int = MAX_ITEMS) -> Any:
    """`value` itself, unless it is a list with too many entries."""
    if isinstance(value, (list, tuple)) and len(value) > max_entries:
        raise InputError(f"has {len(value)} entries. The limit is {max_entries}.")
    return value


def rows(value: Any, width: int, max_rows: int, pattern: str) -> Sequence[Any]:
    """A list or an array as rows of `width` entries. `pattern` shows a row in messages, such as "[y, z]"."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, (list, tuple)):
        raise InputError(f"must be a list of {pattern}.")
    limit_entries(value, max_rows)
    for index, row in enumerate(value):
        if not isinstance(row, (list, tuple)) or len(row) != width:
            raise InputError(f"must be a list of {pattern}, but entry {index} is {str(row)[:40]}.")
    return value


def entry(index: int, validate: Callable[[Any], Any], value: object) -> Any:
    """`validate(value)` for a value in row `index` of a list, so that an error names the row."""
    try:
        return validate(value)
    except InputError as error:
        raise InputError(f"has {str(value)[:40]!r} in entry {index}, which {error}") from None


position = _number_parser(units.LENGTH, "any")


def _check_order(points: Points) -> None:
    """Refuses points that do not run by rising x. An x may come twice, as a step, but not at either end."""
    if len(points) < 2:
        raise InputError("needs at least two [x, value] points. For a uniform value, write it alone.")
    gaps = [end - start for (start, _), (end, _) in pairwise(points)]
    least_gap = min(gaps)
    if least_gap < 0:
        raise InputError(f"goes back at entry {gaps.index(least_gap) + 1}. List the points by rising x.")
    if least_gap == 0 and (0 in (gaps[0], gaps[-1]) or (0, 0) in pairwise(gaps)):
        raise InputError("repeats an x. A step is the same x twice, between two other points.")


def profile_parser(kind: Kind, sign: Sign = "any") -> Callable[[Any], Profile]:
    """The function that reads a quantity along the member: one value, or a list of [x, value]."""
    number = _number_parser(kind, sign)

    def validate(value: Any) -> Profile:
        if type(value) is float or not (isinstance(value, (list, tuple)) or getattr(value, "ndim", False)):
            return number(value)
        listed = rows(value, 2, MAX_ITEMS + 1, "[x, value]")
        try:
            points = tuple([(position(x), number(size)) for x, size in listed])
        except InputError:
            # Read it again, the slow way that names the entry at fault.
            points = tuple(
                (entry(k, position, x), entry(k, number, size)) for k, (x, size) in enumerate(listed)
            )
        _check_order(points)
        return points

    return validate


def rows_schema(item: dict[str, Any], width: int) -> dict[str, Any]:
    """The JSON Schema of a list of rows, each with `width` entries of the schema `item`."""
    return {"type": "array", "items": {"type": "array", "items": item, "minItems": width, "maxItems": width}}


def varying(kind: Kind, sign: Sign = "any") -> GetPydanticSchema:
    """Metadata for a field that holds one quantity, or a list of [x, value]."""
    note = f"One value such as {kind.example}, or a list of [x, value]. The same x twice is a step."
    schema = {"anyOf": [QUANTITY_SCHEMA, rows_schema(QUANTITY_SCHEMA, 2)], "description": note}
    return validated_by(profile_parser(kind, sign), schema)


Fixity = Literal["fixed", "free"] | float
"""The boundary condition of one freedom. A number is a spring's stiffness."""


def parse_fixity(value: object, kind: Kind) -> Fixity:
    """Reads "fixed", "free", or a stiffness of this kind."""
    name = word(value) if isinstance(value, str) else ""
    if name in ("fixed", "free"):
        return "fixed" if name == "fixed" else "free"
    try:
        return _number_parser(kind, "non-negative")(value)
    except InputError as error:
        raise InputError(f'{error} It may also be "fixed" or "free".') from None


FIXITY_SCHEMA = {"anyOf": [{"enum": ["fixed", "free"]}, QUANTITY_SCHEMA]}


def fixity(kind: Kind) -> GetPydanticSchema:
    """Metadata for a field that holds "fixed", "free", or a stiffness of this kind."""
    return validated_by(lambda value: parse_fixity(value, kind), FIXITY_SCHEMA)


def stiffness(condition: Fixity) -> float:
    """A boundary condition as a stiffness: zero when free, infinite when fixed."""
    if condition == "fixed":
        return math.inf
    return 0.0 if condition == "free" else condition


def _flag(value: object) -> bool:
    if word(value) not in ("true", "yes", "false", "no"):
        raise InputError("must be true or false.")
    return word(value) in ("true", "yes")


def _name(value: object) -> str:
    is_text = isinstance(value, str | int) and not isinstance(value, bool)
    name = " ".join(str(value).split())
    if not (is_text and 0 < len(name) <= 80):
        raise InputError('must be a name of 1 to 80 characters, such as "snow".')
    return name


Name = Annotated[str, validated_by(_name, {"type": ["string", "integer"]})]
"""What the user calls a load case or a combination. A whole number stands for its digits."""

LevelName = Literal["top", "top-flange", "mid-web", "centroid", "shear-centre", "bottom-flange", "bottom"]
LEVELS = get_args(LevelName)

Level = Annotated[LevelName, choice(*LEVELS)]
Flag = Annotated[bool, validated_by(_flag, {"type": "boolean"})]
Length = Annotated[float, measure(units.LENGTH)]
"""A position or a distance, of either sign."""
Size = Annotated[float, measure(units.LENGTH, "positive")]
"""A positive length."""
Dimension = Annotated[Profile, varying(units.LENGTH, "positive")]
"""A positive length that may vary along the member."""
