"""The [design] table in use: each value comes from the user or from a default, and is recorded either way."""

from collections.abc import Iterator
from typing import TypeVar

from beamstab.design.result import Setting
from beamstab.model.design_options import Design
from beamstab.notices import Notice

Value = TypeVar("Value", float, str)


class DesignSettings:
    """Hands out the values of a [design] table, and collects the settings and the warnings of one check.

    Reading a value records it in `used`. So read one only where it plays a part: the result lists them all, in the
    order of their first use.
    """

    def __init__(self, design: Design) -> None:
        self.design = design
        self.used: dict[str, Setting] = {}
        self._warnings: list[Notice] = []

    def take(self, key: str, default: Value, note: str) -> Value:
        """The user's value of `key`, or else `default`, whose source `note` names."""
        given = getattr(self.design, key)
        if given is None:
            self.assume(key, default, note)
            return default
        self.assume(key, given, "", default=False)
        return given

    def assume(self, key: str, value: float | str, note: str, default: bool = True) -> None:
        """Records a value, which need not be a key of [design]. The arguments are the fields of `Setting`."""
        self.used[key] = Setting(key, value, default, note)

    def warn(self, *warnings: Notice) -> None:
        """Adds warnings to the check. One that is repeated is shown once."""
        self._warnings += warnings

    @property
    def collected(self) -> list[Notice]:
        """The warnings that were added, each once."""
        return list(dict.fromkeys(self._warnings))

    def warnings(self) -> Iterator[Notice]:
        """The warnings collected, and then those about keys that were not used or that raise the resistance."""
        yield from self.collected
        for key, value in self.design.to_dict().items():
            if key not in self.used:
                yield Notice(
                    "design-key-unused", f"design.{key} plays no part in this check, and was not used."
                )
            elif key.startswith("gamma") and value < 1:
                yield Notice(
                    "partial-factor-below-one",
                    f"design.{key} = {value:g} is below 1, so it raises the resistance.",
                )
