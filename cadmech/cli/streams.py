"""Standard output and error, for a reader that goes away or a disk that fills up."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cadmech.errors import InputError


class _Guard(io.FileIO):
    """Drops all from the first write that fails, so that the command can end as it would have."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        try:
            return len(data) if self.failure else super().write(data)
        except OSError as error:
            self.failure = error
            return len(data)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A closed pipe, as `| head` leaves, is no fault. Output that is lost in any other way is."""
    output, _ = _guard("stdout"), _guard("stderr")
    try:
        yield
    finally:
        if output:
            sys.stdout.flush()
            if output.failure and not isinstance(output.failure, BrokenPipeError):
                raise InputError(f"standard output: cannot be written to: {output.failure.strerror}")


def _guard(name: str) -> _Guard | None:
    """A terminal is left alone, and so is a stream that other code has put in place."""
    old = getattr(sys, name)
    if old is None:
        setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
    if old is None or old is not getattr(sys, f"__{name}__") or old.isatty():
        return None
    guard = _Guard(old.fileno(), "w", closefd=False)
    is_prompt = old.line_buffering or old.write_through
    setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(guard), old.encoding, old.errors, None, is_prompt))
    return guard
