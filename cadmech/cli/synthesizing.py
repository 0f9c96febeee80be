"""The `synthesize` command."""
