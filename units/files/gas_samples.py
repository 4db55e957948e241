"""Gas samples, and the gas that holds at each time.

Samples are a table by time with any of `GAS_COLUMNS`. A faulty one is kept, but never used.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from units.files.gas_spec import DENSITY_RANGE, TOTAL_RANGE, GasSpec, Gerg2008Spec, OntpSpec
from units.files.quantities import GAS_COLUMNS
from units.physics.arrays import Floats, Ints, Times, groups
from units.physics.bwr import Bwr
from units.physics.gas import Gas
from units.physics.gerg2008 import COMPONENTS, Gerg2008, Mixtures
from units.physics.ontp import Ontp, default_gas_constant
from units.text import gettext as _
from units.text import gettext_noop

FAULTS = {
    "negative": gettext_noop("a component is negative"),
    "density": gettext_noop("there is neither a full composition nor a plausible standard density"),
    "total": gettext_noop("the components do not add up to 100 mol%"),
    "not_natural_gas": gettext_noop("methane and hydrogen together are under 50 mol%"),
}
_METHANE, _HYDROGEN, _CARBON_DIOXIDE, _NITROGEN = map(
    COMPONENTS.index, ("methane", "hydrogen", "carbon_dioxide", "nitrogen")
)
_OWN, _BY_COMPOSITION, _BY_DENSITY = range(3)


def sample_faults(samples: pd.DataFrame) -> NDArray[Any]:
    """Each sample's key in `FAULTS`, or an empty string."""
    values = samples.reindex(columns=GAS_COLUMNS).to_numpy(float)
    composed = ~np.isnan(values[:, _METHANE])
    parts, density = np.nan_to_num(values[:, :-1]), values[:, -1]
    total = parts.sum(axis=1)
    checks = {
        "negative": (parts < -0.01).any(axis=1),  # a chromatograph's zero is not exact
        "density": ~composed
        & ~((density >= DENSITY_RANGE[0]) & (density <= DENSITY_RANGE[1]) & (total <= 50)),
        "total": composed & ((total < TOTAL_RANGE[0]) | (total > TOTAL_RANGE[1])),
        "not_natural_gas": composed & (parts[:, _METHANE] + parts[:, _HYDROGEN] < 50),
    }
    return np.array(["", *checks], object)[np.select(list(checks.values()), range(1, len(checks) + 1))]


class GasHistory:
    """The station's gas, replaced by each sound sample from its time on.

    A sample with methane in it gives gerg2008. One with a density alone gives ontp at an ontp
    station, and bwr elsewhere.
    """

    def __init__(
        self, station_gas: GasSpec, samples: pd.DataFrame | None = None, *, keeps_fits: bool = False
    ) -> None:
        """`keeps_fits` is as for `Mixtures`."""
        self._own, self._keeps_fits = station_gas, keeps_fits
        values, self.all_times, self.usable = (
            np.empty((0, len(GAS_COLUMNS))),
            np.empty(0, "datetime64[us]"),
            np.empty(0, bool),
        )
        if samples is not None and len(samples):
            self.all_times, self.usable = (
                samples.index.to_numpy().astype("datetime64[us]"),
                sample_faults(samples) == "",
            )
            values = samples.reindex(columns=GAS_COLUMNS).to_numpy(float)[self.usable]
        self._times = self.all_times[self.usable]
        # A chromatograph's value is often logged many times over: a run of equal samples is one gas.
        is_new = np.diff(np.nan_to_num(values, nan=-1), axis=0, prepend=np.inf).any(axis=1)
        self._values = values[is_new]
        self._run = np.append(-1, np.cumsum(is_new) - 1)
        self._kind = np.append(
            np.where(np.isnan(self._values[:, _METHANE]), _BY_DENSITY, _BY_COMPOSITION), _OWN
        )

    @property
    def uses_bwr(self) -> bool:
        return self._own.model == "bwr" or (self._own.model != "ontp" and _BY_DENSITY in self._kind)

    def sample_times(self, times: Times) -> Times:
        """The time of the sample that holds at each time; NaT for the station's own gas."""
        return np.append(np.datetime64("NaT", "us"), self._times)[self._times.searchsorted(times, "right")]

    def standard_densities(self, times: Times) -> Floats:
        densities = np.empty(times.size)
        for rows, gas in self.by_model(times):
            densities[rows] = gas.standard_density
        return densities

    def by_model(self, times: Times) -> Iterator[tuple[Ints, Gas]]:
        """Rows that one gas model serves, with their gas."""
        run = self._run[self._times.searchsorted(times, "right")]
        for kind, rows in groups(self._kind[run]):
            if kind == _OWN:
                yield rows, self._own_gas
            elif kind == _BY_COMPOSITION:
                composed = np.cumsum(self._kind == _BY_COMPOSITION) - 1
                yield rows, Gerg2008(self._mixtures, composed[run[rows]])
            else:
                yield rows, self._by_density(run[rows])

    @cached_property
    def _own_gas(self) -> Gas:
        if isinstance(self._own, Gerg2008Spec):
            return Gerg2008.of(self._own.composition, keeps_fits=self._keeps_fits)
        return self._own.build()

    @cached_property
    def _mixtures(self) -> Mixtures:
        amounts = self._values[self._kind[:-1] == _BY_COMPOSITION, :-1]
        return Mixtures(np.fmax(amounts, 0), keeps_fits=self._keeps_fits)

    def _by_density(self, run: Ints) -> Gas:
        density = self._values[run, -1]
        if not isinstance(self._own, OntpSpec):
            return Bwr(density)
        carbon_dioxide = np.nan_to_num(self._values[run, _CARBON_DIOXIDE], nan=self._own.carbon_dioxide) / 100
        nitrogen = np.nan_to_num(self._values[run, _NITROGEN], nan=self._own.nitrogen) / 100
        return Ontp(
            density, carbon_dioxide, nitrogen, default_gas_constant(density), density, self._own.as_published
        )

    def caveats(self) -> list[str]:
        """What a user should know before trusting numbers made with this gas."""
        caveats = []
        if self.uses_bwr:
            caveats.append(
                _(
                    "The bwr model knows the gas only by its density. With 4.4 mol% nitrogen or 20 mol% "
                    "hydrogen its efficiency is 2.4 points off. Give a composition if you have one."
                )
            )
        if isinstance(self._own, OntpSpec) and self._own.as_published:
            caveats.append(
                _("as_published keeps two misprints of the paper. Use it only to reproduce its example.")
            )
        return caveats
