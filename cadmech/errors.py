"""The errors that users are meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches


class CadmechError(Exception):
    """Base of every error that cadmech raises on purpose."""


class InputError(CadmechError, ValueError):
    """The spec, a parameter or an argument cannot work. The message says what would."""


def within(place: object, error: InputError) -> InputError:
    """The same mistakes, each with the file or the table that it is in."""
    return InputError("\n".join(f"{place}: {line}" for line in str(error).splitlines()))


class PluginError(CadmechError):
    """A plugin is at fault, not the user's input."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest right one, or all of them."""
    names = list(known)
    caseless = {name.casefold(): name for name in reversed(names)}
    word = word[:100].casefold()
    holding = [name for name in caseless if word in name.split("_")]
    # A slip of the pen comes first, then the one name of which it is a word, and then any that looks alike.
    close = get_close_matches(word, caseless, 1, 0.85) or (holding if len(holding) == 1 else [])
    if close := close or get_close_matches(word, caseless, 1):
        return f"did you mean '{caseless[close[0]]}'?"
    return f"choose from {', '.join(names)}" if names else "there are none to choose from"


def listed(words: Iterable[str]) -> str:
    """'a, b and c'."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last
