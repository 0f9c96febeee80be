"""Exact plane outlines of lines and arcs."""
