"""Load distribution by trying everything, made without any of the product's code.

Every assignment of units to stages is tried on grids of interstage pressure and flow. The pressure grids
are then narrowed around the best, twice. Only reduced passports are read.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np

from tests.support.simulator import TrueGas, nominal_curves

EFFICIENCIES = (0.62, 0.74, 0.86)


class Reference:
    """A station's document and a duty in the command's units. Powers are in W, and flows in kg/s."""

    def __init__(self, document, duty, objective):
        self.document, self.duty, self.objective = document, duty, objective
        self.gas = TrueGas(document["gas"]["composition"])
        self.per_mmscmd = self.gas.standard_density * 1e6 / 86_400
        self.units = {unit["code"]: unit for shop in document["shops"] for unit in shop["units"]}
        self.lift, self.unit_table, self.group = (
            cache(self._lift),
            cache(self._unit_table),
            cache(self._group),
        )

    def part(self, kind, code):
        return next(part for part in self.document[kind] if part["code"] == code)

    def limit(self, unit, name, default=np.inf):
        return (self.document["limits"] | unit.get("limits", {})).get(name, default)

    def curves(self, unit, wheel, q):
        head, efficiency = nominal_curves(self.part("passports", wheel), q)
        own = unit if wheel == unit["passport"] else {}
        return head * own.get("head_factor", 1), efficiency * own.get("efficiency_factor", 1)

    def drive(self, unit, internal_power):
        """Shaft power, the power available, and the objective."""
        drive, air = self.part("drives", unit["drive"]), self.duty["t_air_c"] + 273.15
        shaft, nominal = internal_power / drive["mechanical_efficiency"], drive["nominal_power_mw"] * 1e6
        if drive["kind"] == "electric":
            available, fuel, electricity = nominal, 0 * shaft, shaft / drive["nominal_efficiency"]
        else:
            rated = drive["nominal_air_t_c"] + 273.15
            share = drive["condition_factor"] * (1 - drive["temperature_factor"] * (air - rated) / air)
            available, electricity = nominal * min(share, drive["overload"]), 0
            fuel = (0.75 * shaft + 0.25 * nominal * np.sqrt(air / rated)) / drive["nominal_efficiency"]
        weights = {"power": (1, 0, 0), "fuel": (0, 1, 0)}.get(self.objective, self.objective)
        return shaft, available, weights[0] * shaft + weights[1] * fuel + weights[2] * electricity

    def throttled(self, pressure, temperature, lower):
        enthalpy = self.gas.at(pressure, temperature).h
        for _ in range(3):
            state = self.gas.at(lower, temperature)
            temperature += (enthalpy - state.h) / state.cp
        return temperature

    def compression(self, p_in, t_in, p_out, efficiency):
        """Head and discharge temperature, by the end-point formula of Sandberg and Colby."""
        state = self.gas.at(p_in, t_in)
        h1, s1, t_out = state.h, state.s, t_in * (p_out / p_in) ** (0.23 / efficiency)
        for _ in range(3):
            state = self.gas.at(p_out, t_out)
            loss = (t_in + t_out) / 2 * (state.s - s1)
            step = ((state.h - h1) * (1 - efficiency) - loss) / (state.cp * efficiency)
            t_out, rise = t_out + step, state.h - h1 + state.cp * step
        return 1000 * efficiency * rise / state.mm, t_out

    def _lift(self, p_in, t_in, p_out):
        """Polynomials of throttling, as ln(p_in/suction): density, then head and T2 at each efficiency."""
        drops, rows = np.linspace(0, max(0.75 - np.log(p_out / p_in), 0.1), 5), []
        for suction in p_in * np.exp(-drops):
            cold = self.throttled(p_in, t_in, suction)
            heads, hot = zip(*(self.compression(suction, cold, p_out, e) for e in EFFICIENCIES), strict=True)
            rows.append([self.gas.density(suction, cold), *heads, *hot])
        return drops[-1], np.polyfit(drops, rows, 4)

    def _points(self, unit, wheel, p_in, t_in, p_out):
        """Mass flow, cost and T2 of many points that keep every limit."""
        passport, (depth, fit) = self.part("passports", wheel), self.lift(p_in, t_in, p_out)
        slowest, fastest = np.divide(passport["speed_range_rpm"], passport["nominal_speed_rpm"])
        surge, choke = passport["flow_range_m3_min"]
        ends = surge * (1 + self.limit(unit, "surge_margin", 0.1)), choke

        def state(drop, efficiency):
            values = np.vander(drop, 5) @ fit
            weights = np.vander(1 / efficiency, 3) @ np.linalg.inv(np.vander(1 / np.array(EFFICIENCIES)))
            return values[:, 0], (values[:, 1:4] * weights).sum(1), (values[:, 4:] * weights).sum(1)

        fine, line = np.linspace(*ends, 500), np.linspace(slowest, fastest, 200)
        mesh = [grid.ravel() for grid in np.meshgrid(np.linspace(*ends, 30), line[::10])]
        q = np.concatenate([fine, fine, fine, 0 * line + ends[0], 0 * line + ends[1], mesh[0]])
        head, efficiency = self.curves(unit, wheel, q)
        free = np.sqrt(state(0 * fine, efficiency[: fine.size])[1] / head[: fine.size])
        speed = np.concatenate([free, 0 * fine + slowest, 0 * fine + fastest, line, line, mesh[1]])
        head, drop = head * speed**2, 0 * q
        for _ in range(4):
            drop = np.clip(drop + (head - state(drop, efficiency)[1]) / (fit[3, 2] * (1 + drop / 5)), -1, 1)
        drop[: fine.size] = 0
        density, _head, t_out = state(drop, efficiency)
        flow = density * q / 60 * speed
        shaft, available, cost = self.drive(unit, flow * head / efficiency)
        keeps = (drop >= 0) & (drop <= depth) & (speed >= slowest) & (speed <= fastest) & (shaft <= available)
        keeps &= -p_in * np.expm1(-drop) <= 1e6 * self.limit(unit, "throttle_max_mpa")
        keeps &= t_out <= 273.15 + self.limit(unit, "t_out_max_c")
        keeps &= p_out <= 1e6 * self.limit(unit, "p_out_max_mpa")
        return np.array([flow, cost, t_out])[:, keeps]

    def _unit_table(self, code, *span):
        """At each flow of the grid: the least cost, and the flow times T2."""
        unit = self.units[code]
        wheels = [unit["passport"], *unit.get("wheels", [])]
        flow, cost, t_out = np.hstack([self._points(unit, wheel, *span) for wheel in wheels])
        recycle = self.limit(unit, "recycle_max_mmscmd") * self.per_mmscmd
        order = np.argsort(cost)
        spare = flow[order] - self.flows[self.flows <= flow.max(initial=-1), None]
        serves = (spare >= 0) & (spare <= recycle)
        table = np.array([0 * self.flows + np.inf, 0 * self.flows])
        if serves.size:
            best = order[serves.argmax(axis=1)]
            table[0, : best.size] = np.where(serves.any(axis=1), cost[best], np.inf)
            table[1, : best.size] = t_out[best] * self.flows[: best.size]
        return table

    def _group(self, codes, *span):
        own = self.unit_table(codes[-1], *span)
        return beside(self.group(codes[:-1], *span), own) if codes[:-1] else own

    def least_cost(self, nodes):
        """Infinite if nothing meets the duty."""
        self.flows = np.linspace(0, self.duty["flow_mmscmd"] * self.per_mmscmd, nodes + 1)
        least, centres = np.inf, None
        for level in range(3):
            cost, found = self._search(level, centres)
            if cost < least:
                least, centres = cost, found
            if centres is None or np.isnan(centres).all():
                break
        return least

    def _search(self, level, centres):
        """Shops in series are read as one shop, with each of them as a stage."""
        shops, sections = self.document["shops"], self.document.get("sections")
        total = None
        for index, shop in enumerate([None] if sections else shops):
            table = np.full((1 + 2 * len(shops), self.flows.size), np.nan)
            table[0], table[1:] = np.where(self.flows == 0, 0, np.inf), 0
            for stages in self._assignments(shop, sections):
                near = None if centres is None else centres[2 * index : 2 * index + 2]
                for pressures in self._pressures(len(stages) - 1, level, near):
                    cost = self._chain(stages, pressures)
                    better = cost < table[0]
                    table[0, better] = cost[better]
                    table[1 + 2 * index : 3 + 2 * index, better] = [[p] for p in (*pressures, 0, 0)[:2]]
            total = table if total is None else beside(total, table)
        return total[0, -1], np.where(total[1:, -1] == 0, np.nan, total[1:, -1])

    def _assignments(self, shop, sections):
        """Lists of stages, each with its units and its section."""
        if sections:
            of_shop = {s["code"]: [unit["code"] for unit in s["units"]] for s in self.document["shops"]}
            homes = {c: i for i, s in enumerate(sections, 1) for code in s["shops"] for c in of_shop[code]}
            choices = {code: (0, home) for code, home in homes.items()}
        else:
            choices = {unit["code"]: range(shop.get("max_stages", 1) + 1) for unit in shop["units"]}
        for roles in product(*choices.values()):
            used = sorted(set(roles) - {0})
            if used and (sections or used[-1] == len(used)):
                yield [
                    (
                        tuple(code for code, role in zip(choices, roles, strict=True) if role == number),
                        sections[number - 1] if sections else {},
                    )
                    for number in used
                ]

    def _pressures(self, count, level, near):
        low, high = np.log([1e6 * self.duty["p_in_mpa"], 1e6 * self.duty["p_out_mpa"]])
        parts = 40 if count == 1 else 14
        if not level:
            grids = [np.linspace(low, high, parts + 1)[1:-1]] * count
        elif np.isfinite(near).sum() == count:
            steps = (high - low) / parts * np.linspace(-1, 1, 9) / 4 ** (level - 1)
            grids = [np.log(centre) + steps for centre in near[:count]]
        else:
            grids = [[]] * count
        rising = (ps for ps in product(*grids) if all(a < b - 1e-3 for a, b in pairwise((low, *ps, high))))
        return [tuple(np.exp(ps).tolist()) for ps in rising]

    def _chain(self, stages, pressures):
        """The cost at each flow. A later stage is tabulated at two temperatures around the true one."""
        p_first, t_first = 1e6 * self.duty["p_in_mpa"], 273.15 + self.duty["t_in_c"]
        ends = (p_first, *pressures, 1e6 * self.duty["p_out_mpa"])
        total, temperature = 0 * self.flows, 0 * self.flows + t_first
        for (codes, section), (before, p_out) in zip(stages, pairwise(ends), strict=True):
            live = np.isfinite(total) & (self.flows > 0)
            if self.document["shops"][1:] == [] or self.document.get("sections"):
                live[:-1] = False
            if not live.any():
                return np.inf + total
            p_in = before - 1e6 * section.get("pressure_loss_mpa", 0)
            if p_in < before:
                temperature = 0 * self.flows + self.throttled(before, temperature[-1], p_in)
            temperature = np.minimum(temperature, 273.15 + section.get("cooler_t_c", np.inf))
            step = 1e-9 if before == p_first else 2
            coldest, hottest = step * np.floor(temperature[live].min() / step), temperature[live].max()
            hottest = max(step * np.ceil(hottest / step), coldest + step) if step > 1 else coldest
            cold, hot = (self.group(codes, p_in, t, p_out) for t in (coldest, hottest))
            live &= np.isfinite(cold[0] + hot[0])
            weight = (temperature[live] - coldest) / max(hottest - coldest, 1)
            cost, heat = cold[:, live] + (hot[:, live] - cold[:, live]) * weight
            total = np.where(live, total, np.inf)
            total[live] += cost
            temperature[live] = heat / self.flows[live]
        return total

    def check(self, answer):
        """Assert that an answer of `gpa optimize` keeps every limit, along the integrated path; its cost."""
        total = 0
        for row in answer["units"]:
            unit, passport = self.units[row["code"]], self.part("passports", row["passport"])
            assert row["passport"] in [unit["passport"], *unit.get("wheels", [])]
            slowest, fastest = passport["speed_range_rpm"]
            assert slowest <= row["speed_rpm"] <= fastest
            assert 0 <= row["recycle_mmscmd"] <= self.limit(unit, "recycle_max_mmscmd")
            assert 0 <= row["throttle_mpa"] <= self.limit(unit, "throttle_max_mpa")
            suction, speed = (1e6 * row["p_in_mpa"], 273.15 + row["t_in_c"]), row["speed_rpm"]
            flow = (row["flow_mmscmd"] + row["recycle_mmscmd"]) * self.per_mmscmd
            q = 60 * flow / self.gas.density(*suction) * passport["nominal_speed_rpm"] / speed
            surge, choke = passport["flow_range_m3_min"]
            assert surge * (1 + self.limit(unit, "surge_margin", 0.1)) <= q <= choke
            head, efficiency = self.curves(unit, row["passport"], q)
            head *= (speed / passport["nominal_speed_rpm"]) ** 2
            p_out, t_out = self.gas.compress(*suction, head, efficiency, steps=4)
            assert abs(p_out / 1e6 / row["p_out_mpa"] - 1) < 4e-4
            assert abs(t_out - 273.15 - row["t_out_c"]) < 0.05
            assert row["t_out_c"] <= self.limit(unit, "t_out_max_c")
            assert row["p_out_mpa"] <= self.limit(unit, "p_out_max_mpa")
            shaft, available, cost = self.drive(unit, flow * head / efficiency)
            assert shaft <= available
            assert abs(shaft / 1e6 / row["power_mw"] - 1) < 1e-5
            total += cost
        self._check_piping(answer["units"])
        return total

    def _check_piping(self, rows):
        assert len({row["code"] for row in rows}) == len(rows)
        sections = self.document.get("sections") or [{"shops": [s["code"] for s in self.document["shops"]]}]
        header = 1e6 * self.duty["p_in_mpa"], 273.15 + self.duty["t_in_c"]
        for section in sections:
            p_in = header[0] - 1e6 * section.get("pressure_loss_mpa", 0)
            inlet = p_in, min(self.throttled(*header, p_in), 273.15 + section.get("cooler_t_c", np.inf))
            leaving = []
            for shop in section["shops"]:
                own, before, flows = [row for row in rows if row["shop"] == shop], inlet, []
                for number in sorted({row["stage"] for row in own}):
                    stage = [row for row in own if row["stage"] == number]
                    for row in stage:
                        assert abs(before[0] - 1e6 * (row["p_in_mpa"] + row["throttle_mpa"])) < 200
                        assert (
                            abs(self.throttled(*before, 1e6 * row["p_in_mpa"]) - 273.15 - row["t_in_c"])
                            < 0.02
                        )
                    before = _mixed(stage)
                    flows.append(sum(row["flow_mmscmd"] for row in stage))
                if own:
                    assert np.ptp(flows) < 1e-3
                    leaving += stage
            if leaving:
                assert abs(sum(row["flow_mmscmd"] for row in leaving) - self.duty["flow_mmscmd"]) < 1e-3
                header = _mixed(leaving)
        assert abs(header[0] - 1e6 * self.duty["p_out_mpa"]) < 200


def _mixed(rows):
    assert np.ptp([row["p_out_mpa"] for row in rows]) < 2e-4
    weights = [row["flow_mmscmd"] + 1e-9 for row in rows]
    return 1e6 * rows[0]["p_out_mpa"], 273.15 + np.average([row["t_out_c"] for row in rows], weights=weights)


def beside(first, second):
    """Every split of each flow between two tables. Row 0 is the cost; the other rows add up with it."""
    nodes = np.arange(first.shape[1])
    own = np.flatnonzero(np.isfinite(second[0])) if np.isfinite(second[0]).any() else nodes[:1]
    rest = nodes[:, None] - own
    costs = np.where(rest >= 0, first[0][rest], np.inf) + second[0, own]
    best = own[costs.argmin(axis=1)]
    table = first[:, nodes - best] + second[:, best]
    table[0] = costs.min(axis=1)
    return table
