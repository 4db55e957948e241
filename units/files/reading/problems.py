"""What a file's reader has to say: warnings, and the rows that it refuses."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from units.errors import InputError, quoted
from units.physics.arrays import Ints
from units.text import gettext as _

SHEET = 10**9
"""A row is known by its line, plus this for each sheet before its own."""
MOST_LISTED = 1000


@dataclass
class Problems:
    """If `is_strict`, a row that cannot be used refuses the file. `listed` are the first refused rows."""

    is_strict: bool = True
    sheets: list[str] = field(default_factory=list)
    rows: int = 0
    refused: int = 0
    listed: list[dict[str, str]] = field(default_factory=list)
    _tallies: dict[object, tuple[Callable[[int], str], int]] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        return [describe(count) for describe, count in self._tallies.values()]

    def place(self, line: int) -> str:
        sheet, own = divmod(int(line), SHEET)
        if len(self.sheets) > 1:
            return _("sheet %(sheet)s, line %(line)d") % {"sheet": quoted(self.sheets[sheet]), "line": own}
        return _("line %(line)d") % {"line": own}

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.place(line)}: {cause}")

    def warn(self, message: str) -> None:
        self.tally(message, 1, lambda count: message)

    def tally(self, key: object, count: int, describe: Callable[[int], str]) -> None:
        """One warning for the whole file, in the words of its first call, with the sum of the counts."""
        if count:
            first, total = self._tallies.get(key, (describe, 0))
            self._tallies[key] = first, total + count

    def refuse(self, lines: Ints, reason: Callable[[int], str]) -> None:
        """`reason` gives the words for an index into `lines`."""
        distinct, firsts = np.unique(lines, return_index=True)
        if distinct.size and self.is_strict:
            raise self.error(distinct[0], reason(firsts[0]))
        self.refused += distinct.size
        for index in firsts[: MOST_LISTED - len(self.listed)].tolist():
            self.listed.append({"place": self.place(lines[index]), "reason": reason(index)})
