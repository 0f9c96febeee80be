"""Drives that move in steps."""
