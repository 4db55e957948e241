"""The simulated fleet of `gpa demo`."""
