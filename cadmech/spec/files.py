"""Files that a spec names."""

import csv
import math
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, ValidationInfo

from cadmech.arrays import Array
from cadmech.errors import InputError


def _beside_the_spec(name: str, info: ValidationInfo) -> str:
    return str((info.context or Path()) / name)


DataFile = Annotated[str, AfterValidator(_beside_the_spec)]
"""A path, relative to the spec file."""


def read_table(path: str, columns: tuple[str, ...]) -> Array:
    """The numbers of a CSV file, a row for each of `columns`. One line of headings is allowed."""
    try:
        lines = Path(path).read_text(encoding="utf-8-sig").splitlines()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError:
        raise InputError(f"{path}: is not UTF-8 text; save it as UTF-8") from None
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip(", \t")]
    rows = []
    for number, line in filled:
        try:
            row = [float(cell) for cell in next(csv.reader([line]))]
        except (ValueError, csv.Error):
            if number == filled[0][0] and not line.strip(' "')[:1].isdigit():
                continue
            row = []
        if len(row) != len(columns) or not all(map(math.isfinite, row)):
            raise InputError(f"{path}, line {number}: '{line[:40]}' must be the numbers {', '.join(columns)}")
        rows.append(row)
    return np.reshape(rows, (-1, len(columns))).T
