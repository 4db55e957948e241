"""Alerts: what raises them, their words, and their sending."""
