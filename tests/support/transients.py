"""A rotor with the small passport and its turbine, simulated without any of the product's code."""

import numpy as np
import pandas as pd

from tests.support import fleets, simulator, stations

GAS = simulator.TrueGas(stations.LEAN)
REGIME = {"flow_mmscmd": 16, "p_in_mpa": 5, "t_in_c": 15, "speed_rpm": 5900}
MASS_FLOW = 16 * GAS.standard_density / 0.0864
DENSITY = GAS.density(5e6, 288.15)
HEATING_VALUE = 33.363e6
PER_FUEL, IDLE = 0.252 / 0.75, 0.25 * 10.2e6 / 0.75


def station(inertia=150, **unit):
    document = fleets.two_shops(2, 0)
    document["shops"][0]["units"][0] |= {"inertia_kg_m2": inertia, **unit}
    return document


def shaft_power(rpm, mass_flow=MASS_FLOW, density=DENSITY):
    head, efficiency = simulator.nominal_curves(fleets.SMALL, 60 * mass_flow / density * 6200 / rpm)
    return mass_flow * head * (rpm / 6200) ** 2 / efficiency / 0.99


def speeds(inertia, times, fuel_share, flow=lambda time, rpm: MASS_FLOW, lag=0, slope=1, step=0.02):
    """By small explicit steps of the rotor's energy. `slope` makes the turbine differ from its rating."""
    steady = shaft_power(5900)
    fine, energy, share, history = (
        np.arange(0, times[-1] + step, step),
        inertia / 2 * (5900 * np.pi / 30) ** 2,
        0,
        [],
    )
    for time in fine:
        rpm = np.sqrt(2 * energy / inertia) * 30 / np.pi
        history.append(rpm)
        share += (fuel_share(time + step / 2) - share) * (step / lag if lag else 1)
        energy += step * (steady + slope * share * (steady + IDLE) - shaft_power(rpm, flow(time, rpm)))
    return np.interp(times, fine, history)


def logged(inertia, rng, fuel_share, seconds=300, every=1, follows=0, meter=True, **turbine):
    """A noisy log. With `follows`, the flow rises with the speed, as it does on a pipeline."""

    def flow(time, rpm):
        return MASS_FLOW * (1 + follows * (rpm / 5900 - 1))

    times = np.arange(0, seconds, every, dtype=float)
    rpm = speeds(inertia, times, fuel_share, flow, **turbine)
    truth = simulator.run(fleets.SMALL, stations.LEAN, 60 * flow(0, rpm) / DENSITY * 6200 / rpm, rpm, 5, 15)
    log = simulator.logged(truth, rng, step=pd.Timedelta(seconds=every)).assign(unit="1-1")
    fuel = (
        (shaft_power(5900) + IDLE)
        / PER_FUEL
        / HEATING_VALUE
        * 3600
        * (1 + np.vectorize(fuel_share, "d")(times))
    )
    log["fuel_m3_h"] = fuel * rng.normal(1, 0.003, times.size)
    if meter:
        log["inlet_flow_m3_min"] = truth["inlet_flow_m3_min"] * rng.normal(1, 0.005, times.size)
    return simulator.as_csv(log)


def square_wave(time):
    """Fuel that steps by 8% every 50 s, between two readings."""
    return -0.08 * ((time - 20.3) // 50 % 2 == 0)
