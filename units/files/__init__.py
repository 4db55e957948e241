"""Station and readings files, and the conversion of their units to SI."""
