"""The one file that the page may read and write."""

import os
from pathlib import Path

from beamstab.app.editor import Version
from beamstab.errors import InputError
from beamstab.files import encoding_of, replacing
from beamstab.io.member_file import decoded, naming, read_bytes


class DiskFile:
    """The file as one tab knows it.

    Attributes:
        known: Its content when the tab last read or wrote it.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.known = b""

    def read(self) -> Version:
        """The file as it is now. Raises an InputError if it cannot be read as text."""
        with naming(self.path):
            data = read_bytes(self.path)
            text = decoded(data)
        self.known = data
        return Version(text, self.path.name, on_disk=True)

    def has_changed(self) -> bool:
        """Whether another program or another tab has written it since. One that was removed has nothing to lose."""
        with naming(self.path):
            return self.path.exists() and read_bytes(self.path) != self.known

    def save(self, text: str) -> None:
        """Replaces the file, whole or not at all. It is written in UTF-8, with the line ends that it had.

        Raises:
            InputError: It cannot be written.
        """
        if self.path.exists() and not os.access(self.path, os.W_OK):
            raise InputError(
                f"{self.path} cannot be written. Check your rights to it, or download it instead."
            )
        if "\r\n" in self.known.decode(encoding_of(self.known), "replace"):
            text = text.replace("\n", "\r\n")
        data = text.encode(errors="replace")
        with replacing(self.path) as draft:
            draft.write_bytes(data)
        self.known = data
