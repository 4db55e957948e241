"""Questions about one unit, as users ask and read them: requests, and results in JSON."""
