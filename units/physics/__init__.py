"""Gas, compression and passports: pure functions of arrays in SI units."""
