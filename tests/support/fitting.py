"""Planted polynomials, and the field's later pressure ratios against passports."""

import json

import numpy as np

from analytics.methods.fitting.gmdh import select
from analytics.methods.whole_log import performance_of_log
from tests.support.analyses import analyse
from tests.support.needs import shared
from tests.support.simulator import TrueGas
from units.files.passport_spec import PassportDocument
from units.files.readings_file import parse_readings
from units.files.station_file import parse_station

# The first has the terms of the dynamics paper's model.
PLANTED = [
    {(0, 0): 0.49, (1, 1): -0.9, (1, 2): 2.8, (3, 1): 0.9, (2, 2): -4},
    {(0, 0): 0.5, (1, 0): 0.8, (0, 2): -0.6, (4, 0): -0.7, (1, 3): 0.9},
]
_ALL = [(i, j) for i in range(5) for j in range(5 - i)]


def terms(x, powers):
    return np.column_stack([x[:, 0] ** i * x[:, 1] ** j for i, j in powers])


def against_least_squares(planted, criterion, rows, noise, seed):
    """The selection, and its error on unseen points over that of the full polynomial of degree 4."""
    rng = np.random.default_rng(seed)
    x, unseen = rng.random((rows, 2)), rng.random((500, 2))
    x[0], x[1] = 0, 1  # the polynomial is sparse in the variables as they are scaled
    y, truth = (terms(own, planted) @ list(planted.values()) for own in (x, unseen))
    y += rng.normal(0, noise, rows)
    selection, full = select(x, y, criterion), terms(unseen, _ALL) @ np.linalg.lstsq(terms(x, _ALL), y)[0]
    return selection, np.linalg.norm(selection.polynomial(unseen) - truth) / np.linalg.norm(full - truth)


def later_ratio_errors(code, until, target="head"):
    """On the metered rows after `until`: which are inside the fitted map, and both maps' relative errors.

    A row counts if its meter lies on the factory's map. Pressure follows from head along the integrated path.
    """
    text, content = (
        shared("cases/field/station.json").read_bytes(),
        shared("data/field/readings-2019.csv").read_bytes(),
    )
    document, station = json.loads(text), parse_station(text, "station")
    log = parse_readings(station, content, "log")
    rows = log.clean(station).merge(performance_of_log(station, log)[["time", "unit", "status"]])
    rows = rows[(rows["unit"] == code) & (rows["time"] > until) & (rows["status"] == "ok")]
    fitted = analyse(document, "fit", content, code, until=until, target=target)["passport"]
    maps = [PassportDocument.model_validate(own).root.build() for own in (fitted, document["passports"][0])]
    rows = rows[maps[1].covers(rows["inlet_flow_m3_min"] / 60, rows["speed_rpm"] * np.pi / 30)]
    flow, speed = rows["inlet_flow_m3_min"].to_numpy() / 60, rows["speed_rpm"].to_numpy() * np.pi / 30
    samples = log.samples[
        log.samples["methane_molpct"].between(50, 100) & log.samples.sum(axis=1).between(98, 102)
    ]
    gases = [
        TrueGas(samples.asof(time).clip(lower=0).rename(lambda n: n.removesuffix("_molpct")).to_dict())
        for time in rows["time"]
    ]
    errors = []
    for point in (own.at(flow, speed) for own in maps):
        inputs = zip(
            gases, rows["p_in_mpa"] * 1e6, rows["t_in_c"] + 273.15, point.head, point.efficiency, strict=True
        )
        errors.append(
            np.array([gas.compress(*own, steps=4)[0] for gas, *own in inputs])
            / 1e6
            / rows["p_out_mpa"].to_numpy()
            - 1
        )
    return maps[0].covers(flow, speed), *errors
