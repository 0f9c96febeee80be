"""A file of lines that one process at a time adds to, or replaces whole."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from cadmech.errors import InputError


class LineFile:
    """Opening it changes nothing in it. It is made if it is not there."""

    def __init__(self, path: Path) -> None:
        self._name, self._path = path, Path(os.path.realpath(path))
        if self._path.exists() and not self._path.is_file():
            raise InputError(f"{path}: is a folder or a device; name a file")
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self.is_new = not self._path.exists()
        self._file = self._locked(self._path)

    def _locked(self, path: Path) -> BinaryIO:
        file = path.open("a+b")
        # Its holder may have replaced it between our opening and locking.
        if not (_lock(file) and os.path.samestat(os.fstat(file.fileno()), path.stat())):
            file.close()
            raise InputError(f"{self._name}: another sweep is writing it; wait, or name another file")
        return file

    def lines(self) -> Iterator[bytes]:
        self._file.seek(0)
        yield from iter(self._file.readline, b"")

    def line_at(self, offset: int) -> bytes:
        self._file.seek(offset)
        return self._file.readline()

    def cut(self, size: int) -> None:
        self._file.truncate(size)

    def add(self, line: bytes) -> int:
        """Gives where the line starts."""
        offset = self._file.seek(0, os.SEEK_END)
        try:
            self._file.write(line)
            self._file.flush()
        except OSError:  # A full disk may have taken half of it.
            self.close()
            os.truncate(self._path, offset)
            raise
        return offset

    def replace(self, lines: Iterable[bytes]) -> None:
        """At every moment the name has all of the old lines or all of the new."""
        scratch = self._path.with_name(f".cadmech-{self._path.name}")
        scratch.unlink(missing_ok=True)  # Left by a kill.
        new = self._locked(scratch)
        try:
            shutil.copymode(self._path, scratch)
            new.writelines(lines)
            new.flush()
            os.fsync(new.fileno())
            if sys.platform == "win32":  # It renames no file that is open.
                new.close()
                self._file.close()
            scratch.replace(self._path)
        except BaseException:
            with suppress(OSError):
                new.close()
            scratch.unlink(missing_ok=True)
            raise
        self._file.close()
        self._file = self._locked(self._path) if new.closed else new

    def close(self, remove: bool = False) -> None:
        with suppress(OSError):  # Whatever is unwritten has been reported already.
            self._file.close()
        if remove:
            self._path.unlink(missing_ok=True)


def _lock(file: BinaryIO) -> bool:
    """False if another process has it. The lock goes with its process, however that ends."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # Some network drives have no locks.
            return not isinstance(error, BlockingIOError)
    return True
