"""Numbers as people type them: 4.5, 4,5, 1,200.5, 1 200, 1/2, 1 1/2 and 1½."""

import re
import unicodedata
from typing import Literal

Mark = Literal[".", ","]

_GLYPH = re.compile("[¼-¾⅐-⅞]")
_PLAIN = str.maketrans({**dict.fromkeys("\u2212\u2013", "-"), "\u2044": "/"})
_FRACTION = re.compile(r"([-+]?)(?:([0-9]{1,9})[ -])?([0-9]{1,9})/([0-9]{1,9}) ?(?![0-9.,/ ])(.*)")
_DECIMAL = re.compile(r"([-+]?) ?([.,]?[0-9](?:[0-9.,]| (?=[0-9]))*)((?:[eE][-+]?[0-9]+)?) ?(.*)")
_LONGEST = 100


def split(text: str, mark: Mark | None = None) -> tuple[float, str] | None:
    """The number that `text` starts with, and the rest. None if it starts with none.

    `mark` is the decimal mark of the numbers around it, if they show one. Raises `ValueError` for digits
    that could be either of two numbers.
    """
    if len(text) > _LONGEST:
        return None
    text = _GLYPH.sub(lambda glyph: f" {unicodedata.normalize('NFKC', glyph[0])}", text)
    text = re.sub("^([-+]) ", r"\1", " ".join(text.translate(_PLAIN).split()))
    if match := _FRACTION.fullmatch(text):
        sign, whole, above, below, rest = match.groups()
        if not int(below) or (whole and int(above) >= int(below)):
            return None
        return float(f"{sign}1") * (int(whole or 0) + int(above) / int(below)), rest
    if not (match := _DECIMAL.fullmatch(text)):
        return None
    sign, digits, exponent, rest = match.groups()
    point, comma = (_reading(digits, own) for own in ".,")
    if point and comma and point != comma:
        # A point is the decimal mark unless there is a sign to the contrary, as it is in TOML.
        if not exponent and mark != ("," if "," in digits else ".") and (mark or "," in digits):
            low, high = sorted((float(point), float(comma)))
            raise ValueError(f"'{digits}' could be {low:g} or {high:g}; write one of those")
        point = comma if "," in digits else point
    return (float(f"{sign}{found}{exponent}"), rest) if (found := point or comma) else None


def mark_of(text: str) -> Mark | None:
    """The decimal mark of a number that can be read only one way."""
    if not (match := _DECIMAL.fullmatch(text.strip().translate(_PLAIN)[:_LONGEST])):
        return None
    point, comma = (_reading(match[2], own) for own in ".,")
    return "." if point and not comma else "," if comma and not point else None


def _reading(digits: str, mark: str) -> str | None:
    """As Python writes it, if `mark` is its decimal mark and any other divides thousands."""
    whole, _, part = digits.partition(mark)
    if not re.fullmatch("[0-9]*", part) or (mark == "," and digits.endswith(",")):
        return None
    if not re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3})*", whole):
        return None
    return f"{re.sub('[., ]', '', whole) or 0}.{part or 0}"
