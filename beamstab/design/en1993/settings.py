"""The [design] table as EN 1993 reads it: the user's values, then the national annex's, then the recommended ones."""

from beamstab.design.en1993.annexes import annex_of
from beamstab.design.settings import DesignSettings
from beamstab.errors import InputError
from beamstab.model.design_options import EN_2005, Design


class EurocodeSettings(DesignSettings):
    """The settings of a check to EN 1993. Raises an InputError for an annex that is not to the edition in use."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.annex = annex_of(design)
        if self.annex and design.edition != 2005:
            raise InputError(
                f'design.annex = "{design.annex}" is an annex to the edition of 2005, and none to that of 2022 is '
                "known. Omit design.code; or omit the annex, and give its values, such as gamma_M1, by hand."
            )

    def national(self, key: str, recommended: float, note: str) -> float:
        """The user's value of `key`, or else the annex's, or else the `recommended` one, whose source `note` names."""
        if self.annex and key in self.annex.values:
            return self.take(key, self.annex.values[key], self.annex.title)
        return self.take(key, recommended, note)

    def record_code(self) -> None:
        """Lists the edition among the settings, and the annex with the values that it sets for every member."""
        if self.annex is None:
            self.take("code", EN_2005, "with its recommended values, and no national annex")
            return
        self.take("code", EN_2005, f"with {self.annex.title}")
        values = ", ".join(f"{key} = {value:g}" for key, value in self.annex.values.items())
        self.assume("annex", str(self.design.annex), f"it sets {values}", default=False)

    @property
    def edition(self) -> int:
        """The year of the edition of EN 1993-1-1: 2005 or 2022."""
        self.record_code()
        return self.design.edition

    @property
    def gamma_M0(self) -> float:
        """The partial factor on the resistance of a cross-section."""
        return self.national("gamma_M0", 1.0, "recommended, 6.1")

    @property
    def gamma_M1(self) -> float:
        """The partial factor on a resistance to buckling."""
        return self.national("gamma_M1", 1.0, "recommended, 6.1")
