"""Several flat mechanisms on one base, each driven by a shaft of another."""
