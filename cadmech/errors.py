"""The errors that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches


class CadmechError(Exception):
    """Base of every error that cadmech raises on purpose."""


class InputError(CadmechError, ValueError):
    """The spec, a parameter or an argument cannot work. The message says what would."""


class PluginError(CadmechError):
    """A plugin is at fault, not the user's input."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest right one, or all of them."""
    names = list(known)
    if close := get_close_matches(word, names, n=1):
        return f"did you mean '{close[0]}'?"
    return f"choose from {', '.join(names)}" if names else "there are none to choose from"


def listed(words: Iterable[str]) -> str:
    """'a, b and c'."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last
