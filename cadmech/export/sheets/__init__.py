"""Plots and diagrams on paper, by Matplotlib."""
