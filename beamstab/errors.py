"""The two errors that beamstab raises."""

from typing import NamedTuple

Place = tuple[str | int, ...]
"""The keys and indices that lead to a value of a member file, such as ("loads", 0, "level")."""


class Fault(NamedTuple):
    """One line of an InputError, and the place that it is about. That is empty if it has none."""

    place: Place
    text: str


class InputError(ValueError):
    """The input is wrong. The message has one line for each fault."""

    _places: tuple[Place, ...] = ()

    @property
    def _faults(self) -> list[Fault]:
        """The lines with their places, which are known where the keys of a member were refused."""
        lines = str(self).split("\n")
        return [Fault(self._places[k] if k < len(self._places) else (), line) for k, line in enumerate(lines)]


class AnalysisError(RuntimeError):
    """The input is valid, but no result exists or the analysis did not converge."""
