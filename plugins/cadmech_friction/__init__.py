"""Clutches, bearings, brakes and screws."""
