"""The regimes of a station, and the cheapest of them. Pure: SI units, and no Django."""
