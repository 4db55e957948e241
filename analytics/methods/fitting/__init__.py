"""Passports from a unit's own history, by the group method of data handling."""
