"""Draws a dimensioned sketch of a design, as SVG. A place is a complex number, with Y up."""
