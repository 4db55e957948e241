"""Physical constants, and the SI value of each unit in use."""

import math

MOLAR_GAS_CONSTANT = 8.314472  # J/(mol·K), the value that GERG-2008 is fitted with
AIR_GAS_CONSTANT = 287.0  # J/(kg·K)
ZERO_CELSIUS = 273.15
STANDARD_PRESSURE = 101_325.0
STANDARD_TEMPERATURE = 293.15
NATURAL_GAS_EMISSION = 56.1e-9  # kg of CO2 a joule, the IPCC's default

KPA = 1e3
MPA = 1e6
KGF_CM2 = 98_066.5
KJ = 1e3
MJ = 1e6
KW = 1e3
MW = 1e6
HOUR = 3600.0
RPM = math.pi / 30
M3_MIN = 1 / 60
M3_H = 1 / 3600
MMSCMD = 1e6 / 86_400
