"""What was logged: readings, gas samples and the barometer."""

from typing import Any

import numpy as np
from rest_framework import serializers

from units.api.nested import Series
from units.files.barometer import atmospheric_kpa
from units.files.quantities import GAS_COLUMNS, GAUGE_COLUMNS, LOGGED_COLUMNS
from units.models import BarometerReading, GasSample, Reading
from units.storage.bulk import as_datetime64
from units.storage.series import load_barometer


class ReadingSerializer(serializers.ModelSerializer[Reading]):
    class Meta:
        model = Reading
        fields = ["time", *LOGGED_COLUMNS]


class ReadingViewSet(Series):
    """A unit's readings. A pressure that was logged as gauge is given both so and as absolute."""

    queryset = Reading.objects.all()
    serializer_class = ReadingSerializer

    def paginate_queryset(self, queryset: Any) -> Any:
        page = super().paginate_queryset(queryset)
        if page:
            barometer = load_barometer(self.station, page[0].time, page[-1].time)
            times = np.array([as_datetime64(row.time) for row in page])
            for row, kpa in zip(page, atmospheric_kpa(times, barometer, self.station.p_atm_kpa), strict=True):
                for gauge, absolute in GAUGE_COLUMNS.items():
                    if getattr(row, absolute) is None and getattr(row, gauge) is not None:
                        setattr(row, absolute, round(getattr(row, gauge) + kpa / 1000, 9))
        return page


class GasSampleSerializer(serializers.ModelSerializer[GasSample]):
    class Meta:
        model = GasSample
        fields = ["time", "usable", *GAS_COLUMNS]


class GasSampleViewSet(Series):
    """A station's gas samples. One that cannot be right is kept, but is not `usable`."""

    queryset = GasSample.objects.all()
    serializer_class = GasSampleSerializer


class BarometerSerializer(serializers.ModelSerializer[BarometerReading]):
    class Meta:
        model = BarometerReading
        fields = ["time", "p_atm_kpa"]


class BarometerViewSet(Series):
    """A station's barometer readings."""

    queryset = BarometerReading.objects.all()
    serializer_class = BarometerSerializer
