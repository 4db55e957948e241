"""Moving stations and their time series into and out of PostgreSQL."""
