"""What one tab of the browser edits: the text of a member file, its history, and what is selected in it."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from beamstab.app.document import Changes, edited
from beamstab.app.places import Keys, value_at
from beamstab.errors import Fault, InputError, Place
from beamstab.io.member_file import decoded, parse_keys
from beamstab.model.member import Member
from beamstab.output.units import SI, Units

MAX_UNDO = 200


class Version(NamedTuple):
    """A member file at one moment."""

    text: str
    name: str
    """The name under which it is downloaded."""
    on_disk: bool = False
    """Whether it stems from the file that the page was started with, and so may be saved there."""


class Editor:
    """The state of a tab. The text is all there is to the member: the rest is read from it after each change.

    Edits that are given the same `gesture` in a row, such as those of one drag, are undone together. Each of them
    replaces the one before, so that the way that the hand took leaves no trace.

    Attributes:
        keys: The file's keys, or None if its syntax is wrong.
        member: The member, or None if the file has faults.
        faults: The reader's messages, with their places.
        last_member: The latest member of this file that had no fault.
        selected: The place of the support, load or other entry that is open in the forms.
        listeners: They are called after every change.
    """

    def __init__(self, version: Version) -> None:
        self.units: Units = SI
        self.selected: Place = ()
        self.listeners: list[Callable[[], None]] = []
        self.last_member: Member | None = None
        self.past: list[Version] = []
        self.future: list[Version] = []
        self._gesture: Hashable = None
        self._read(version)
        self._take_units_of_code()

    def _take_units_of_code(self) -> None:
        """A file that is checked to AISC 360 opens in US units."""
        if self.member and self.member.design.is_aisc:
            self.set_units(Units.named("US"))

    def _read(self, version: Version) -> None:
        self.version = version
        self.keys: Keys | None = None
        self.member: Member | None = None
        self.faults: list[Fault] = []
        try:
            self.keys = parse_keys(decoded(version.text.encode(errors="replace")))
            self.member = self.last_member = Member.from_dict(self.keys)
        except InputError as error:
            self.faults = error._faults if self.keys else [Fault((), f"The file {error}")]
        if self.keys and value_at(self.keys, self.selected) is None:
            self.selected = ()
        self.tell()

    def tell(self) -> None:
        """Calls the listeners."""
        for listener in self.listeners:
            listener()

    def _continues(self, gesture: Hashable) -> bool:
        return gesture is not None and gesture == self._gesture

    def _record(self, version: Version, gesture: Hashable = None) -> None:
        if version == self.version:
            return
        if not self._continues(gesture):
            self.past = [*self.past, self.version][-MAX_UNDO:]
        self.future = []
        self._gesture = gesture
        self._read(version)

    def text_before(self, gesture: Hashable) -> str:
        """The text to which an edit of this gesture applies."""
        return self.past[-1].text if self._continues(gesture) else self.version.text

    def change(self, changes: Changes, gesture: Hashable = None) -> None:
        """Changes values of the file. Raises an InputError if they cannot be written."""
        self.write(edited(self.text_before(gesture), changes), gesture)

    def write(self, text: str, gesture: Hashable = None) -> None:
        """Replaces the whole text."""
        self._record(self.version._replace(text=text), gesture)

    def end_gesture(self) -> None:
        """Makes the next edit a step of its own. A gesture that came back to its start leaves no step."""
        if self._gesture is not None and self.past[-1] == self.version:
            self.past.pop()
        self._gesture = None

    def open(self, version: Version) -> None:
        """Turns to another file. That too can be undone."""
        if version != self.version:
            self.selected = ()
            self.last_member = None
            self._record(version)
            self._take_units_of_code()

    def _step(self, source: list[Version], target: list[Version]) -> None:
        self.end_gesture()
        if source:
            target.append(self.version)
            if source[-1].name != self.version.name:
                self.last_member = None
            self._read(source.pop())

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def select(self, place: Place) -> None:
        """Selects an entry, or with an empty place none."""
        if place != self.selected:
            self.selected = place
            self.tell()

    def set_units(self, units: Units) -> None:
        """Changes the units of display. The file stays as it is."""
        self.units = units
        self.tell()
