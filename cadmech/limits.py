"""The largest job that the host takes. docs/limits.md lists each, and a test holds it to this module."""

SPEC_BYTES = 1_000_000
TABLE_BYTES = 1_000_000
