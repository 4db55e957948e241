"""The method of Adamenko et al. (2000) as they give it: one row at a time, with a quasi-Newton minimiser.

It shares no code with the product. Pressures are in kgf/cm², temperatures in K, flow in mmscmd.
"""

from scipy.optimize import minimize

KGF_CM2 = 0.0980665  # MPa
COLUMNS = ("p_in_mpa", "p_out_mpa", "t_in_c", "t_out_c", "speed_rpm")


class PaperMethod:
    """For a station document with `ontp` gas and a `reduced` passport."""

    def __init__(self, station):
        gas, self.passport = station["gas"], station["passports"][0]
        density, co2, n2 = gas["density_std_kg_m3"], gas["carbon_dioxide"] / 100, gas["nitrogen"] / 100
        self.delta = density / 1.206
        self.r = gas.get("r_j_kg_k", 287 / self.delta)
        self.metering_density = gas.get("metering_density_kg_m3", density)
        self.as_published = gas.get("as_published", False)
        self.critical_p = 30.168 * (0.05993 * (26.831 - density) + co2 - 0.392 * n2)
        self.critical_t = 88.25 * (1.7591 * (0.56364 + density) - co2 - 1.681 * n2)
        reference = self.passport["reference"]
        self.reference = reference["z"] * reference["r_j_kg_k"] * reference["t_k"]
        sd = [station["instruments"][column]["sd"] for column in COLUMNS]
        self.sd = (sd[0] / KGF_CM2, sd[1] / KGF_CM2, *sd[2:])

    def z(self, p, t):
        return 1 - ((p - 6) * (0.345 * self.delta / 100 - 0.446e-3) + 0.015) * (1.3 - 0.0144 * (t - 283.2))

    def k(self, p1, p2, t1, t2, efficiency):
        pi = ((p1 + p2) / 2 + 1.033 * self.as_published) / self.critical_p
        tau, z = (t1 + t2) / 2 / self.critical_t, (self.z(p1, t1) + self.z(p2, t2)) / 2
        molar = (5.65 + 0.017 * ((t1 + t2) / 2 - 273.15)) * self.delta
        ideal = 5.15 + molar / 1.987 if self.as_published else (5.15 + molar) / 1.987
        x = ((1.23 + 0.12 * pi) / tau**2 - 0.061) * pi / (tau * z)
        ratio = (ideal + pi * (2.46 + 0.12 * pi) / tau**3) / (z * (1 + x * efficiency))
        return ratio / (ratio - 1)

    def discharge(self, p1, t1, n, flow, k):
        """Equations (9) and (10): discharge pressure and temperature, and the efficiency."""
        zrt, share = self.z(p1, t1) * self.r * t1, n / self.passport["nominal_speed_rpm"]
        q = flow / 1440 * self.metering_density * zrt / (p1 * KGF_CM2) / share
        ratio = efficiency = 0.0
        for coefficient in reversed(self.passport["pressure_ratio"]):
            ratio = ratio * q + coefficient
        for coefficient in reversed(self.passport["efficiency"]):
            efficiency = efficiency * q + coefficient
        sigma = (k - 1) / (k * efficiency)
        warming = 1 + self.reference / zrt * share**2 * (ratio**sigma - 1)
        return p1 * warming ** (1 / sigma), t1 * warming, efficiency

    def estimate(self, p_in_mpa, p_out_mpa, t_in_c, t_out_c, speed_rpm):
        """Flow and objective. The variables are scaled, without which the minimiser takes longer."""
        p1, p2, t1, t2 = p_in_mpa / KGF_CM2, p_out_mpa / KGF_CM2, t_in_c + 273.15, t_out_c + 273.15
        sd_p1, sd_p2, sd_t1, sd_t2, sd_n = self.sd
        middle = sum(self.passport["flow_range_m3_min"]) / 2 * speed_rpm / self.passport["nominal_speed_rpm"]
        start = middle * 1440 * p_in_mpa / (self.z(p1, t1) * self.r * t1 * self.metering_density)

        def unscaled(x):
            a, b, c, d = x.tolist()
            return p1 + a * sd_p1, t1 + b * sd_t1, speed_rpm + c * sd_n, start * (1 + 0.02 * d)

        def objective(x, k):
            a, b, c, _ = x.tolist()
            p, t, _ = self.discharge(*unscaled(x), k)
            return a * a + b * b + c * c + ((p2 - p) / sd_p2) ** 2 + ((t2 - t) / sd_t2) ** 2

        x, k, flow = [0.0] * 4, self.k(p1, p2, t1, t2, 0.8), 0.0
        for _ in range(20):
            result = minimize(objective, x, args=(k,), method="BFGS", options={"gtol": 1e-4})
            x, true = result.x, unscaled(result.x)
            p, t, efficiency = self.discharge(*true, k)
            k, flow, before = self.k(true[0], p, true[1], t, efficiency), true[3], flow
            if abs(flow - before) < 5e-5:  # the paper's table stops when its four decimals repeat
                break
        return flow, result.fun
