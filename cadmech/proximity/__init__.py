"""Bounds on the least distance between moving outlines."""
