"""A grid of designs, checked in worker processes and written as the rows of a CSV file."""
