"""The `optimize` and `tolerances` commands."""
