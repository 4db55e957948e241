"""The trend of a feature between maintenance events, and when it reaches a limit."""

from dataclasses import dataclass

import numpy as np

from units.physics.arrays import Floats

FEWEST_PERIODS = 4
HORIZON_DAYS = 20 * 365.25
"""No date is given further ahead than this."""

_SLOWEST = 0.003 / 365.25  # a day; slower than this, instruments drift as much as the machine
_SIGNIFICANCE = 0.999


@dataclass(frozen=True)
class Trend:
    """A line through `level` at day `centre`. Errors are sds with `freedom` degrees of freedom."""

    centre: float
    level: float
    slope: float
    level_sd: float
    slope_sd: float
    freedom: int

    @classmethod
    def fit(cls, days: Floats, values: Floats, own_sd: Floats, baseline_sd: float) -> "Trend":
        """Theil–Sen. Its error is from the scatter about it, and no less than the values' own errors give."""
        first, second = np.triu_indices(days.size, 1)
        slope = float(np.median((values[second] - values[first]) / (days[second] - days[first])))
        centre = float(days.mean())
        detrended = values - slope * (days - centre)
        level = float(np.median((detrended[:, None] + detrended) / 2))  # Hodges–Lehmann
        residual = detrended - level
        typical = max(float(np.median(np.abs(residual))) / 0.6745, float(np.median(own_sd)))
        scatter = np.sqrt((np.minimum(np.abs(residual), 4 * typical) ** 2).sum() / (days.size - 2))
        sd = 1.05 * max(float(scatter), 0.8 * float(np.median(own_sd)))  # 1.05: the price of robustness
        level_sd = float(np.sqrt(sd**2 / days.size + baseline_sd**2))
        return cls(
            centre, level, slope, level_sd, sd / float(np.std(days) * np.sqrt(days.size)), days.size - 2
        )

    def at(self, day: float) -> float:
        return self.level + self.slope * (day - self.centre)

    def half_width_at(self, day: float) -> float:
        return self._student(0.975) * float(np.hypot(self.level_sd, self.slope_sd * (day - self.centre)))

    @property
    def slope_half_width(self) -> float:
        return self._student(0.975) * self.slope_sd

    @property
    def is_rising(self) -> bool:
        return self.slope > max(self._student(_SIGNIFICANCE) * self.slope_sd, _SLOWEST)

    def crossing(self, limit: float) -> tuple[float, float, float]:
        """For a rising trend: the days on which its 95% band and it reach the limit (Fieller's interval)."""
        gap, t = limit - self.level, self._student(0.975)
        a = self.slope**2 - (t * self.slope_sd) ** 2
        root = float(np.sqrt((gap * self.slope) ** 2 - a * (gap**2 - (t * self.level_sd) ** 2) + 1e-30))
        earliest, latest = ((gap * self.slope + sign * root) / a for sign in (-1, 1))
        return self.centre + earliest, self.centre + gap / self.slope, self.centre + latest

    def _student(self, probability: float) -> float:
        from scipy.special import stdtrit

        return float(stdtrit(self.freedom, probability))
