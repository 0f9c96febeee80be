"""Reads spec files."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from cadmech.errors import InputError
from cadmech.limits import SPEC_BYTES
from cadmech.spec.text import read_text

_DEEPEST, _MOST_BAD_LINES = 32, 20
_SLIPS = {
    "[\u201c\u201d\u2018\u2019]": "use straight quotes",
    "[\u00a0\u202f\u200b]": "it holds a space that is not a plain one; type it again",
    r'"[^"]*\\': "in a path, use / in place of \\",
    r'=\s*"[^"]*\d""': "put inches in single quotes, as in '1/2\"'",
    r"=\s*(True|TRUE|False|FALSE)\s*(#|$)": "write true or false in small letters",
    r"=\s*-?\d+,\d+\s*(#|$)": "write a decimal point, or a list in [ ]",
    r"=\s*-?\.\d": "write a 0 before the point",
    r"""=\s*[^\s"'\[{][^"'=]*$""": 'put text, or a number with a unit, in quotes, as in "4 cm"',
    r"^[^=]*:": "write key = value",
}
_ASSIGNMENT = re.compile(r"""\s*[\w."' -]+=[^\[{]*""")


def read_spec(path: Path) -> dict[str, Any]:
    """The raw contents of a TOML or JSON file."""
    text = read_text(path, SPEC_BYTES)
    is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in _syntax_mistakes(text, error))) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid {'JSON' if is_json else 'TOML'}: {error}") from None
    if not isinstance(data, dict):
        raise InputError(f'{path}: must hold a table such as {{"mechanism": "..."}}')
    if _is_deeper(data, _DEEPEST):
        raise InputError(f"{path}: has lists or tables more than {_DEEPEST} deep")
    data.pop("$schema", None)  # That is for editors.
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(table := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"'{key}' is given twice in one table; keep one")
    return table


def _is_deeper(value: Any, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return not depth or any(_is_deeper(item, depth - 1) for item in items)


def _syntax_mistakes(text: str, error: tomllib.TOMLDecodeError) -> Iterator[str]:
    """The parser stops at the first, so each later line that stands alone is tried by itself."""
    lines = text.rstrip().split("\n")
    number = min(int(match[1]) if (match := re.search(r"line (\d+)", str(error))) else len(lines), len(lines))
    reason = re.sub(r" \(at .*", "", str(error)).replace("Cannot overwrite a value", "the key is given twice")
    yield _about(number, lines[number - 1], reason[:1].lower() + reason[1:])
    if '"""' in text or "'''" in text:
        return
    later = (pair for pair in enumerate(lines[number:], number + 1) if _is_bad_alone(pair[1]))
    for (number, line), _ in zip(later, range(_MOST_BAD_LINES), strict=False):
        yield _about(number, line, "the value cannot be read")


def _is_bad_alone(line: str) -> bool:
    if _ASSIGNMENT.fullmatch(line[:200]):
        with suppress(ValueError, RecursionError):
            return not tomllib.loads(line)
        return True
    return False


def _about(number: int, line: str, reason: str) -> str:
    line = line.strip(" \t")[:80]
    if "twice" not in reason:
        reason = next((advice for slip, advice in _SLIPS.items() if re.search(slip, line)), reason)
    return f"line {number} is not valid TOML: {line}: {reason}"
