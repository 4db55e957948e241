"""Load distribution: which units to run, and how."""
