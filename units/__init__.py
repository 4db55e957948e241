"""The fleet: stations, units, passports, readings and jobs."""
