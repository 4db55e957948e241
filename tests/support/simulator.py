"""Simulated readings, made without any of the product's code.

The gas is pyaga8's, called directly. The discharge state comes from integrating the polytropic path,
dh = v·dp/η, by Runge–Kutta; the product uses an end-point formula.
"""

import numpy as np
import pandas as pd
import pyaga8

from tests.support import stations


class TrueGas:
    def __init__(self, composition):
        mixture = pyaga8.Composition()
        for name, amount in composition.items():
            setattr(mixture, name, amount / sum(composition.values()))
        self.equation = pyaga8.Gerg2008()
        self.equation.set_composition(mixture)
        self.standard_density = self.density(101_325, 293.15)

    def at(self, pressure, temperature):
        self.equation.pressure, self.equation.temperature = pressure / 1000, temperature
        self.equation.calc_density(0)
        self.equation.calc_properties()
        return self.equation

    def density(self, pressure, temperature):
        state = self.at(pressure, temperature)
        return state.d * state.mm

    def compress(self, pressure, temperature, head, efficiency, steps=2):
        """Discharge pressure and temperature after `head` J/kg at constant polytropic efficiency."""

        def slope(p, t):
            state = self.at(p, t)
            density = state.d * state.mm
            return density, state.mm / (1000 * state.cp * efficiency) + state.jt / 1000 * density

        p, t, h = pressure, temperature, head / steps
        for _ in range(steps):
            a = slope(p, t)
            b = slope(p + h / 2 * a[0], t + h / 2 * a[1])
            c = slope(p + h / 2 * b[0], t + h / 2 * b[1])
            d = slope(p + h * c[0], t + h * c[1])
            p += h / 6 * (a[0] + 2 * b[0] + 2 * c[0] + d[0])
            t += h / 6 * (a[1] + 2 * b[1] + 2 * c[1] + d[1])
        return p, t


def nominal_curves(passport, q):
    """Head in J/kg and efficiency at the nominal speed."""
    if passport["kind"] == "curves":
        return 1000 * stations.model_head_kj(q), stations.model_efficiency(q)
    ratio, efficiency = (np.polyval(passport[name][::-1], q) for name in ("pressure_ratio", "efficiency"))
    sigma = 0.31 / (1.31 * efficiency)
    return np.prod(list(passport["reference"].values())) * (ratio**sigma - 1) / sigma, efficiency


def run(passport, composition, q, speed_rpm, p_in_mpa, t_in_c, head_factor=1.0, efficiency_factor=1.0):
    """Exact readings, with the true flows, at reduced flows `q` in m³/min."""
    gas = TrueGas(composition)
    truth = pd.DataFrame(
        {"q": q, "p_in_mpa": p_in_mpa, "t_in_c": t_in_c, "speed_rpm": speed_rpm}, dtype=float
    )
    share = truth["speed_rpm"] / passport["nominal_speed_rpm"]
    head, efficiency = nominal_curves(passport, truth["q"])
    truth["head"], truth["efficiency"] = head * share**2 * head_factor, efficiency * efficiency_factor
    suction = list(zip(truth["p_in_mpa"] * 1e6, truth["t_in_c"] + 273.15, strict=True))
    discharge = np.array(
        [gas.compress(*s, h, e) for s, h, e in zip(suction, truth["head"], truth["efficiency"], strict=True)]
    )
    truth["p_out_mpa"], truth["t_out_c"] = discharge[:, 0] / 1e6, discharge[:, 1] - 273.15
    truth["density"] = [gas.density(*state) for state in suction]
    truth["inlet_flow_m3_min"] = truth["q"] * share
    truth["flow_mmscmd"] = truth["inlet_flow_m3_min"] * 1440 * truth["density"] / gas.standard_density / 1e6
    return truth


def history(passport, composition, count, rng, flows=(175, 260), **factors):
    return run(
        passport,
        composition,
        q=rng.uniform(*flows, count),
        speed_rpm=rng.uniform(0.8, 1.02, count) * passport["nominal_speed_rpm"],
        p_in_mpa=rng.uniform(4.4, 5.4, count),
        t_in_c=rng.uniform(0, 25, count),
        **factors,
    )


def logged(truth, rng=None, instruments=stations.INSTRUMENTS, start="2024-01-01", step="h"):
    """A clean table of the five readings, with the instruments' noise if there is a generator."""
    table = pd.DataFrame(
        {"time": pd.date_range(start, periods=len(truth), freq=step, unit="us"), "unit": "1"}
    )
    for column in stations.HEADER.split(",")[2:]:
        table[column] = truth[column] + (rng.normal(0, instruments[column]["sd"], len(truth)) if rng else 0)
    return table


def as_csv(table):
    """Times are written as UTC."""
    return table.to_csv(index=False, date_format="%Y-%m-%dT%H:%M:%SZ").encode()
