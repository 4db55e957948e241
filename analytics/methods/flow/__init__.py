"""The maximum-likelihood flow of each row."""
