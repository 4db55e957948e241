"""What is derived from readings, with its tasks and API."""
