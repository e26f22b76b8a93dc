"""Changes values in the text of a member file, and keeps its comments, its units and its layout."""

import copy
import json
from collections import Counter
from collections.abc import Mapping
from difflib import SequenceMatcher
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Comment, InlineTable, Table, Whitespace

from beamstab.app.places import Keys, as_spelled, child, value_at
from beamstab.errors import InputError, Place
from beamstab.io.member_file import is_json, parse_keys


class Inserted(NamedTuple):
    """A new entry of a list, which goes before the one that has its index."""

    value: Any


Changes = Mapping[Place, Any]
"""The new value at each place. None removes what is there, and the index after a list's last one adds to it."""


def _inline(value: Any) -> str:
    """A value as TOML on one line."""
    if isinstance(value, dict):
        pairs = [f"{tomlkit.key(key).as_string()} = {_inline(item)}" for key, item in value.items()]
        return f"{{ {', '.join(pairs)} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomlkit.item(value).as_string()


def _item(value: Any) -> Any:
    """A value as an item of tomlkit. A list of tables has a line for each."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return tomlkit.value("[\n" + "".join(f"    {_inline(each)},\n" for each in value) + "]")
    return tomlkit.value(_inline(value))


def _table(keys: Keys) -> Table:
    """A table with a header of its own."""
    table = tomlkit.table()
    for key, value in keys.items():
        table[key] = _item(value)
    return table


def _take_tail(table: Table) -> list[Any]:
    """Removes and returns the comments and the blank lines that end a table. They belong to what follows it."""
    body = table.value.body
    tail: list[Any] = []
    while body and isinstance(body[-1][1], Comment | Whitespace):
        tail.insert(0, body.pop())
    return tail


def _anchored(keys: Keys, place: Place, value: Any) -> tuple[Place, Any]:
    """The same change, at a place whose table or list exists. The value then holds those that were missing."""
    place = as_spelled(keys, place)
    node: Any = keys
    for depth, step in enumerate(place[:-1], 1):
        node = child(node, step)
        if not isinstance(node, list if isinstance(place[depth], int) else dict):
            for inner in reversed(place[depth:]):
                value = [value] if isinstance(inner, int) else {inner: value}
            return place[:depth], value
    return place, value


def _walk(root: Any, place: Place) -> Any:
    for step in place:
        root = root[step]
    return root


def _put(parent: Any, step: Any, value: Any) -> None:
    """Makes one change in a table or a list, be that plain or of tomlkit."""
    if value is None:
        del parent[step]
    elif isinstance(value, Inserted):
        parent.insert(step, value.value)
    elif isinstance(step, int) and step == len(parent):
        parent.append(value)
    else:
        parent[step] = value


def _put_in_toml(document: tomlkit.TOMLDocument, changed: Keys, place: Place, value: Any) -> None:
    """Makes one change in the document. `changed` are the plain keys, in which it has been made."""
    parent, step = _walk(document, place[:-1]), place[-1]
    if isinstance(parent, InlineTable) and (value is None or step not in parent):
        # tomlkit would leave the commas and the spaces uneven.
        _walk(document, place[:-2])[place[-2]] = _item(_walk(changed, place[:-1]))
    elif value is None:
        del parent[step]
    elif isinstance(value, Inserted):
        _put(parent, step, Inserted(_item(value.value)))
    elif isinstance(parent, AoT):
        table = _table(value)
        table.value.body.extend(_take_tail(parent[-1]))
        _put(parent, step, table)
    elif parent is document and isinstance(value, dict):
        parent[str(step)] = _table(value)
    elif isinstance(parent, Table) and step not in parent:
        tail = _take_tail(parent)
        parent[str(step)] = _item(value)
        parent.value.body.extend(tail)
    else:
        _put(parent, step, _item(value))


def _with_comments_of(old: str, new: str) -> str:
    """The new text with the lines of comment that it has lost. tomlkit drops those that follow a removed table."""
    old_lines, new_lines = old.split("\n"), new.split("\n")
    lost = Counter(line for line in old_lines if line.lstrip().startswith("#")) - Counter(new_lines)
    if not lost:
        return new
    lines = []
    for action, i, j, m, n in SequenceMatcher(None, old_lines, new_lines).get_opcodes():
        if action != "equal":
            lines += [line for line in old_lines[i:j] if line in lost]
        lines += new_lines[m:n]
    return "\n".join(lines)


def _changed(text: str, changes: Changes) -> tuple[str, Keys]:
    """The text after the changes, and the keys that it should hold."""
    document = None if is_json(text) else tomlkit.parse(text)
    keys = json.loads(text) if document is None else document.unwrap()

    def change(place: Place, value: Any) -> None:
        place, value = _anchored(keys, place, copy.deepcopy(value))
        _put(_walk(keys, place[:-1]), place[-1], value)
        if document is not None:
            _put_in_toml(document, keys, place, value)

    for place, value in changes.items():
        if value is not None or value_at(keys, place) is not None:
            change(place, value)
    for place, value in changes.items():
        # A table or a list that has lost its last value goes too.
        outer = place[:-1]
        if value is None and outer and isinstance(outer[-1], str) and value_at(keys, outer) in ({}, []):
            change(outer, None)
    if document is None:
        return json.dumps(keys, indent=2, ensure_ascii=False) + "\n", keys
    return _with_comments_of(text, document.as_string()), keys


def edited(text: str, changes: Changes) -> str:
    """The text of a member file, TOML or JSON, with these changes and no others.

    Raises:
        InputError: The changes cannot be written into text of this layout.
    """
    try:
        new, keys = _changed(text, changes)
        keys.pop("$schema", None)
        # They are compared as text, because a nan would differ from itself.
        read, meant = (json.dumps(each, sort_keys=True, default=str) for each in (parse_keys(new), keys))
        if read == meant:
            return new
    except (TOMLKitError, ValueError, LookupError):
        pass
    raise InputError(
        "That change cannot be written into the file as it is laid out. Make it in the File tab."
    )
