"""The gap between every two parts over the whole cycle."""
