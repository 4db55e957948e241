"""What lets gpa run with no servers installed: a data folder, PostgreSQL in it, and child processes."""
