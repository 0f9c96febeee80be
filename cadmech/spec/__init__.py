"""Spec files: reading, units and validation."""
