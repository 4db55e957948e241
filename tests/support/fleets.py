"""Stations with drives, for load distribution: the paper's, and seeded random ones."""

import copy

import numpy as np
import pandas as pd

from tests.support import simulator, stations

SMALL = stations.REDUCED | {"code": "small"}
LARGE = stations.REDUCED | {
    "code": "large",
    "nominal_speed_rpm": 4670,
    "speed_range_rpm": [3269, 4904],
    "flow_range_m3_min": [440.0, 670.0],
    "pressure_ratio": [1.31967864, 0.00144612476, -1.89035917e-06],
    "efficiency": [-0.0391871456, 0.00347258979, -3.4026465e-06],
}
DUTY = {"flow_mmscmd": 95, "p_in_mpa": 5.0, "p_out_mpa": 7.5, "t_in_c": 15, "t_air_c": 15}


def turbine(code, power, efficiency, air=15, derating=2):
    return {
        "code": code,
        "kind": "gas_turbine",
        "nominal_power_mw": power,
        "nominal_efficiency": efficiency,
        "nominal_air_t_c": air,
        "condition_factor": 0.95,
        "temperature_factor": derating,
        "overload": 1.15,
        "mechanical_efficiency": 0.99,
    }


def motor(code, power):
    rating = {"nominal_power_mw": power, "nominal_efficiency": 0.96, "mechanical_efficiency": 0.98}
    return {"code": code, "kind": "electric", **rating}


def two_shops(small=7, large=3, **fields):
    """The paper's station, with textbook passports."""
    shops = [
        {
            "code": shop,
            "units": [{"code": f"{shop}-{i + 1}", "passport": kind, "drive": kind} for i in range(n)],
        }
        for shop, kind, n in (("1", "small", small), ("2", "large", large))
        if n
    ]
    parts = {
        "limits": {"p_out_max_mpa": 7.6, "t_out_max_c": 70},
        "passports": [SMALL, LARGE],
        "drives": [turbine("small", 10.2, 0.252), turbine("large", 24.4, 0.271, 25, 2.2)],
        "shops": shops,
    }
    return stations.document(**parts | fields)


def random_passport(code, rng, size, ratio, fixed=False):
    """Parabolas through three points, as the textbook's are."""
    flows = size * np.array([1, 1.4, 1.8]) * [1, 1, rng.uniform(0.9, 1.05)]
    gains = (ratio - 1) * np.array([rng.uniform(1.06, 1.14), 1, rng.uniform(0.7, 0.84)])
    efficiencies = rng.uniform(0.78, 0.86) - np.array([rng.uniform(0.01, 0.06), 0, rng.uniform(0.02, 0.1)])
    return copy.deepcopy(SMALL) | {
        "code": code,
        "nominal_speed_rpm": 5000,
        "speed_range_rpm": [5000, 5000] if fixed else [round(rng.uniform(3300, 4100)), 5250],
        "flow_range_m3_min": [flows[0], flows[-1]],
        "pressure_ratio": np.polyfit(flows, 1 + gains, 2)[::-1].tolist(),
        "efficiency": np.polyfit(flows, efficiencies, 2)[::-1].tolist(),
    }


def random_case(seed, layout, count=None):
    """A station, a duty and an objective. `layout` is parallel, two, three, shops or sections."""
    rng = np.random.default_rng([seed, len(layout)])
    stages = {"parallel": 1, "three": 3}.get(layout, 2)
    count = count or int(rng.integers(max(stages, 3 if layout == "shops" else 2), 7))
    ratio = {1: 1.5, 2: 1.28, 3: 1.2}[stages]
    has_motors, passports, drives, units = rng.random() < 0.3, [], [], []
    for code in map(str, range(1, count + 1)):
        size, is_motor = rng.uniform(130, 330), has_motors and rng.random() < 0.5
        own = 1 + (ratio - 1) * rng.uniform(0.88, 1.12)
        passports.append(random_passport(code, rng, size, own, fixed=is_motor and rng.random() < 0.7))
        power = size * 0.14 * np.log(own) * rng.uniform(0.9, 1.3)
        drives.append(motor(code, power) if is_motor else turbine(code, power, rng.uniform(0.24, 0.35)))
        factors = {"head_factor": rng.uniform(0.94, 1), "efficiency_factor": rng.uniform(0.92, 1)}
        units.append({"code": code, "passport": code, "drive": code, **factors})
        if layout == "parallel" and count <= 6 and rng.random() < 0.15:
            passports.append(random_passport(f"{code}w", rng, 0.8 * size, own))
            units[-1]["wheels"] = [f"{code}w"]
    limits = {
        "p_out_max_mpa": 8.5,
        "t_out_max_c": rng.uniform(50, 80) + 8 * stages,
        "surge_margin": rng.uniform(0.05, 0.15),
    }
    limits |= {"recycle_max_mmscmd": rng.uniform(2, 6)} if rng.random() < 0.25 else {}
    limits |= {"throttle_max_mpa": rng.uniform(0.1, 0.6)} if rng.random() < 0.25 else {}
    fields = {"shops": [{"code": "1", "max_stages": stages, "units": units}]}
    if layout in ("shops", "sections"):
        half, inner = (count + 1) // 2, 2 if layout == "shops" else 1
        halves = {"1": units[:half], "2": units[half:]}
        fields = {"shops": [{"code": c, "max_stages": inner, "units": own} for c, own in halves.items()]}
    if layout == "sections":
        cooler = {"cooler_t_c": rng.uniform(20, 35)} if rng.random() < 0.5 else {}
        second = {"shops": ["2"], "pressure_loss_mpa": rng.uniform(0, 0.12), **cooler}
        fields["sections"] = [{"shops": ["1"]}, second]
    p_in = rng.uniform(4, 5.2)
    capacity = sum(passport["flow_range_m3_min"][1] for passport in passports[:count]) * 0.016 * p_in / stages
    duty = {
        "flow_mmscmd": capacity * rng.uniform(0.08, 1.05 if stages == 1 else 0.8),
        "p_in_mpa": p_in,
        "p_out_mpa": min(p_in * ratio ** (stages * rng.uniform(0.45, 1.02)), 8.4),
        "t_in_c": rng.uniform(2, 25),
        "t_air_c": rng.uniform(-15, 30),
    }
    objective = rng.choice(["power", "cost" if has_motors else "fuel"]).item()
    prices = {"gas_per_1000_m3": 345, "electricity_per_mwh": 110}
    document = stations.document(
        limits=limits, passports=passports, drives=drives, prices=prices, heating_value_mj_m3=34.5, **fields
    )
    return document, duty, objective


def weights_of(objective):
    """For the exhaustive search. At `random_case`'s prices a MWh of fuel heat costs 36."""
    return (0, 36, 110) if objective == "cost" else objective


def operated(flows, p_in, p_out, t_in, rng=None, efficiency=None, meters=True):
    """An hourly log of small units. `flows` maps each unit to its mmscmd by the hour, 0 while it stands."""
    gas, tables = simulator.TrueGas(stations.LEAN), []
    for code, flow in flows.items():
        flow, low, high, cold = np.broadcast_arrays(np.asarray(flow, float), p_in, p_out, t_in)
        density = np.array([gas.density(1e6 * p, 273.15 + t) for p, t in zip(low, cold, strict=True)])
        inlet_flow = np.where(flow > 0, flow, 15) * 1e6 / 1440 * gas.standard_density / density
        speed, factor = np.full(flow.size, 5900.0), (efficiency or {}).get(code, 1)
        for _ in range(6):
            truth = simulator.run(
                SMALL, stations.LEAN, inlet_flow * 6200 / speed, speed, low, cold, 1, factor
            )
            speed = speed * (np.log(high / low) / np.log(truth["p_out_mpa"].to_numpy() / low)) ** 0.42
        log = simulator.logged(truth, rng).assign(unit=code, t_air_c=15)
        shaft = inlet_flow / 60 * density * truth["head"] / truth["efficiency"] / 0.99
        noise = rng.normal(1, 0.005, (2, flow.size)) if rng else np.ones((2, 1))
        log["fuel_m3_h"] = noise[0] * (0.75 * shaft + 0.25 * 10.2e6) / 0.252 / 33.363e6 * 3600
        if meters:
            log["flow_mmscmd"] = noise[1] * flow
        log.loc[flow == 0, ["speed_rpm", "fuel_m3_h"]] = 0
        tables.append(log)
    return simulator.as_csv(pd.concat(tables))


def wandering(hours, rng):
    """Suction pressure, discharge pressure and suction temperature that change from hour to hour."""
    return rng.uniform(4.95, 5.15, hours), rng.uniform(7.2, 7.45, hours), rng.uniform(10, 18, hours)
