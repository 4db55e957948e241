"""Studies and hindsight, from and to the database."""
