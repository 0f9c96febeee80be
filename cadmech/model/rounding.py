"""Limits as an error gives them: rounded inward, so that the number which the user types in is taken."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context


def rounded_up(least: float, figures: int = 4) -> float:
    """A lower limit, to that many significant figures."""
    return float(Context(figures, ROUND_CEILING).create_decimal(str(least)))


def rounded_down(most: float, figures: int = 4) -> float:
    """An upper limit, to that many significant figures."""
    return float(Context(figures, ROUND_FLOOR).create_decimal(str(most)))
