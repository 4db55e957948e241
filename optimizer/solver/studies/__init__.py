"""Questions about a station, as users ask and read them: requests, inputs, and results in JSON."""
