"""Refusals of engines whose pins, as the stock has them, would not fit."""

from cadmech.kit import InputError, Sizes, rounded_up


def require(parameter: str, value: float, least: float, fault: str, sizes: Sizes) -> None:
    if value < least:
        raise InputError(
            f"{parameter} = {value:g} {fault}; with pins of {sizes.pin_diameter:g} mm, "
            f"use {rounded_up(least):g} or more"
        )


def require_crank(crank: float, sizes: Sizes) -> None:
    require("crank", crank, 2 * (sizes.head_radius + sizes.margin), "leaves no room for both its pins", sizes)


def require_bore(parameter: str, bore: float, sizes: Sizes) -> None:
    require(parameter, bore, 2.5 * sizes.pin_diameter, "is too narrow for a piston", sizes)
