"""Estimation methods: pure functions of arrays in SI units."""
