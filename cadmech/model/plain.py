"""Results as plain Python data that JSON can hold."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

JSON_FORMAT = 1


def plain(value: Any) -> Any:
    """Arrays and tuples become lists, and a number that is not finite becomes None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value


def to_json(value: Any) -> str:
    return json.dumps(value, indent=2, allow_nan=False) + "\n"
