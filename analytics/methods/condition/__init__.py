"""A unit over months: its actual passport, its wear and its remaining life."""
