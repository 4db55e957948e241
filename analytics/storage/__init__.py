"""Stored results as the methods want them, and back."""
