"""Passports and stations from what users have: points, Engauge curves, the catalogue, GasLib."""
