"""Findings on sensors: the periods in which a reading cannot be trusted."""
