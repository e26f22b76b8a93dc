"""Member files: TOML, or JSON with the same keys."""

import json
import os
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import resources
from pathlib import Path
from typing import Any

from beamstab.errors import InputError
from beamstab.files import encoding_of
from beamstab.io.slips import json_hint, toml_hint
from beamstab.model.fields import suggestion, word
from beamstab.model.member import Member

MAX_BYTES = 5_000_000


@contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Starts each line of an InputError with the file's name."""
    try:
        yield
    except InputError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None


def read_bytes(path: Path) -> bytes:
    """The content of a file. Of one that is too large, only enough is read to show that."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"cannot be read: {error.strerror}. `beamstab example` lists files to start from."
        ) from None


def decoded(data: bytes) -> str:
    """The text of a member file in any common encoding, with plain line ends."""
    if len(data) > MAX_BYTES:
        raise InputError("is larger than the limit of 5 MB.")
    # An undecodable byte matters only inside a value, where the value's own check names it.
    text = data.decode(encoding_of(data), errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # A byte-order mark, and the end-of-file mark of DOS.
    if "\0" in text or text.startswith("{\\rtf"):
        raise InputError("is not a plain text file. Save it as TOML or JSON text.")
    return re.sub(r"\r+\n?", "\n", text)


def _table_of_unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object as a dict. It refuses a repeated key, of which `json` would silently keep the last."""
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {key!r} is given twice in one object. Keep one.")
        table[key] = value
    return table


def _syntax_fault(language: str, error: Exception, text: str) -> InputError:
    """The error for text that does not parse. It gives the cause if a common slip fits, else the parser's words."""
    lines = text.rstrip().split("\n")
    # Before Python 3.14, tomllib gives the line only in its message.
    line_number = re.search(r"line (\d+)", str(error))
    if line_number:
        lines = lines[: int(line_number[1])]
    lines = [line[:2000] for line in lines]
    hint = json_hint(lines) if language == "JSON" else toml_hint(lines)
    cause = hint or f"{error}."
    excerpt = lines[-1].strip(" \t")[:120]
    return InputError(f"is not valid {language} at line {len(lines)}: {excerpt}. {cause}")


def is_json(text: str) -> bool:
    """Whether the first characters of a member file are those of JSON, and not of TOML."""
    return re.match(r"\s*(\{|\[\s*\{|/[/*])", text) is not None


def parse_keys(text: str) -> dict[str, Any]:
    """The keys in the text of a member file, not yet validated."""
    in_json = is_json(text)
    try:
        data = json.loads(text, object_pairs_hook=_table_of_unique_keys) if in_json else tomllib.loads(text)
    except InputError:
        raise
    except ValueError as error:
        raise _syntax_fault("JSON" if in_json else "TOML", error, text) from None
    except RecursionError:
        raise InputError("has brackets nested too deeply to be a member file.") from None
    if not isinstance(data, dict):
        raise InputError("must hold one member: a JSON object, not a list.")
    if not data:
        raise InputError("is empty. `beamstab example` lists files to start from.")
    data.pop("$schema", None)
    return data


def read_keys(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The keys of a member file, not yet validated."""
    with naming(path):
        return parse_keys(decoded(read_bytes(Path(path))))


def load(path: str | os.PathLike[str]) -> Member:
    """Read a member file.

    Args:
        path: A TOML or JSON file of at most 5 MB, in UTF-8, UTF-16, UTF-32 or Windows-1252.

    Returns:
        The member, in N and mm.

    Raises:
        InputError: If the file cannot be read or has faults. Each fault has a line, which starts with `path`.
    """
    keys = read_keys(path)
    with naming(path):
        return Member.from_dict(keys)


def examples() -> dict[str, str]:
    """The text of each packaged example, by name."""
    folder = resources.files("beamstab") / "examples"
    return {
        file.name.removesuffix(".toml"): file.read_text("utf-8")
        for file in sorted(folder.iterdir(), key=lambda file: file.name)
        if file.name.endswith(".toml")
    }


def example_text(name: str) -> str:
    """The member file of one packaged example. An unknown name raises an InputError."""
    texts = examples()
    text = texts.get(word(name).removesuffix(".toml"))
    if text is None:
        raise InputError(f'There is no example "{name}". {suggestion(name, texts)}')
    return text


def example(name: str) -> Member:
    """Load one of the packaged examples.

    Args:
        name: Its name, such as "tapered-beam". The command `beamstab example` lists them.

    Returns:
        The member, in N and mm.

    Raises:
        InputError: If there is no such example. The message lists those that there are.
    """
    return Member.from_dict(parse_keys(example_text(name)))
