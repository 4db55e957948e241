"""A national fleet's day: importing a million readings, and the night's work on them."""
