"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from beamstab.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_SECTION_KEY = re.compile(
    r'^[ \t]*(\[ *section *[\].]|section[\w.]* *=)|\A\s*\{.*"section"\s*:', re.I | re.M | re.S
)
"""What every member file has, in TOML or in JSON."""


def encoding_of(data: bytes) -> str:
    """The encoding that a byte-order mark or the pattern of bytes shows, else Windows-1252.

    `data` may be the first part of a file.
    """
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    # In UTF-16, every other byte of Latin text is zero.
    sample = data[:400]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def same_file(first: Path, second: Path) -> bool:
    """Whether two names lead to one file, which need not exist yet."""
    if os.path.exists(first) and os.path.exists(second):
        return first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)


def refuse_overwrite(output: Path, *inputs: Path) -> None:
    """Raises an InputError if `output` is one of the `inputs`, under whatever name."""
    if any(same_file(output, source) for source in inputs):
        raise InputError(f"{output} is an input of this command. Give the output another name.")


def _is_member_file(path: Path) -> bool:
    """Whether a file's ending or its keys are those of a member file. One with a fault in it counts too."""
    try:
        with path.open("rb") as file:
            data = file.read(1 << 20)
    except OSError:
        return False
    if not data:
        return False
    text = data.decode(encoding_of(data), "replace")
    return path.suffix.lower() == ".toml" or _SECTION_KEY.search(text) is not None


def _refuse_protected(path: Path) -> None:
    """Raises an InputError if `path` is a folder, a device or a member file, which no output may replace."""
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{path} is not a file. Give the name of a file to write.")
    if _is_member_file(path):
        raise InputError(f"{path} is a member file, and would be overwritten. Give the output another name.")


def refuse_unwritable(path: Path) -> None:
    """Raises, before any work is done, the InputError that writing `path` would raise after it."""
    _refuse_protected(path)
    if not os.path.isdir(path.parent):
        raise InputError(f"{path} cannot be written: its folder does not exist. Make the folder first.")
    if not os.access(path.parent, os.W_OK) or (os.path.exists(path) and not os.access(path, os.W_OK)):
        raise InputError(f"{path} cannot be written. Check your rights to it and to its folder.")


def temporary_folder_fault(reason: str | None) -> str:
    """The message for a temporary folder that cannot be used."""
    folder = tempfile.tempdir or os.environ.get("TMPDIR") or "of this system"
    return (
        f"The temporary folder {folder} cannot be written: {reason}. Free some space there, or name another "
        "folder in the environment variable TMPDIR."
    )


def plot_format(path: Path) -> str:
    """The format that the ending of a plot's name gives, such as "png". An unknown one raises an InputError."""
    ending = path.suffix.lower().lstrip(".")
    if ending not in ("png", "svg", "pdf", "jpg", "jpeg", "eps"):
        raise InputError(f"{path}: a plot's name must end in .png, .svg, .pdf, .jpg or .eps.")
    return ending


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """`replacing` for an output, which may not take the place of a member file."""
    _refuse_protected(path)
    with replacing(path) as draft:
        yield draft


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name beside `path`. What is written there replaces `path` only if all goes well."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.getpid()}.{target.name}")
    try:
        yield draft
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        reason = error.strerror or error
        raise InputError(
            f"{path} cannot be written: {reason}. Check the folder, the disk and your rights."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
