"""Rows without a time or a number. One that starts another table must not pass for a remark."""

import pandas as pd

from units.files.measures import find_uom, skeleton
from units.files.reading.layout import Layout, dates_in
from units.files.reading.problems import Problems
from units.physics.arrays import Ints
from units.text import gettext as _


class Remarks:
    def __init__(self, layout: Layout, problems: Problems) -> None:
        self._layout, self._problems, self._new_table = layout, problems, 0
        self._is_titled = not layout.holding("unit") and not any(own.unit for own in layout.sources.values())

    def check(self, remarks: pd.DataFrame, lines_read: Ints) -> None:
        """Refuse readings that follow another header, or a title with another unit or date."""
        if not self._new_table:
            distinct = remarks.astype(object).fillna("").astype(str).drop_duplicates()
            rows = zip(distinct.index, distinct.to_numpy().tolist(), strict=True)
            self._new_table = next((line for line, cells in rows if self._starts_a_table(cells)), 0)
        if self._new_table and (lines_read > self._new_table).any():
            cause = _(
                "another table starts here, with its own header, unit or date. Put each table in a file or "
                "sheet of its own."
            )
            raise self._problems.error(self._new_table, cause)

    def _starts_a_table(self, cells: list[str]) -> bool:
        layout, text = self._layout, " ".join(cells)
        if self._is_titled and layout.vocabulary.units_among(text) - {layout.default_unit}:
            return True
        if layout.title_date and not layout.holding("date") and dates_in(text) - {layout.title_date}:
            return not any(
                dates_in(cell) for i in layout.holding("time") for cell in layout.heading.samples(i)[:1]
            )
        written = {i: " ".join(cells[i].split()) for i in layout.sources if cells[i].strip()}
        differing = [cell for i, cell in written.items() if cell not in layout.heading.parts[i]]
        return len(written) > 1 and any(
            layout.vocabulary.understand([cell]).quantity or find_uom(skeleton(cell)).uom
            for cell in differing
        )
