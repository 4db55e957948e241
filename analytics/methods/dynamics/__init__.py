"""A unit in motion: its nonlinear model, the linear one, a pressure controller, and inertia from a log."""
