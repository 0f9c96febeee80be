"""Writes files whole or not at all."""

import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from cadmech.errors import InputError
from cadmech.export.ledger import LEDGER, record, unchanged


def write_together(
    folder: Path,
    writers: Mapping[str, Callable[[Path], object]],
    tidy: Iterable[str] = (),
    stale: Iterable[str] = (),
) -> list[Path]:
    """Each writer gets a temporary path. Only when all have finished do the files take their names.

    A name may be in a sub-folder, as "parts/a.stl" is. There, and in the sub-folders named by `tidy`, the
    files of an earlier call that this one does not write are removed, unless they have been changed.
    So are the files named by `stale`.
    """
    names = [Path(name) for name in writers]
    filled = list(dict.fromkeys(name.parts[0] for name in names if len(name.parts) > 1))
    _require_free(folder, names, filled)
    tidied = [own for own in dict.fromkeys([*filled, *tidy]) if not os.path.islink(folder / own)]  # noqa: PTH114
    try:
        with _scratch_in(folder) as scratch:
            for own in filled:
                (scratch / own).mkdir()
            for name, write in writers.items():
                write(scratch / name)
            for own in filled:
                record(scratch / own)
            new = [*names, *(Path(own, LEDGER) for own in filled)]
            old = [Path(own, name) for own in tidied for name in unchanged(folder / own)]
            with _uninterrupted():
                _swap(folder, scratch, new, [name for name in (*old, *map(Path, stale)) if name not in new])
                _remove_if_empty({folder / name.parent for name in old})
    except FileExistsError:
        raise InputError(f"{folder}: is a file; name a folder") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be written to: {error.strerror or error}") from None
    return [folder / name for name in names]


@contextmanager
def _scratch_in(folder: Path) -> Iterator[Path]:
    """Makes `folder` if need be, and after a failure takes it away again."""
    missing, scratch = [path for path in (folder, *folder.parents) if not os.path.lexists(path)], None
    try:
        with _uninterrupted():
            folder.mkdir(parents=True, exist_ok=True)
            scratch = Path(tempfile.mkdtemp(prefix=".cadmech-", dir=folder))
        yield scratch
        missing = []
    finally:
        with _uninterrupted():
            if scratch:
                shutil.rmtree(scratch, ignore_errors=True)
            _remove_if_empty(missing)


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Holds back a Ctrl-C until the end."""
    usual, held = signal.getsignal(signal.SIGINT), list[int]()
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if held:
            usual(held[0], None)


def _require_free(folder: Path, names: Sequence[Path], filled: Sequence[str]) -> None:
    # Path's own tests raise for a name that is too long.
    for name in names:
        if os.path.isdir(folder / name):  # noqa: PTH112
            raise InputError(f"{folder / name}: is a folder; name a file")
        if name.anchor or ".." in name.parts or len(name.parts) > 2:
            raise InputError(f"{name}: is not in {folder}, nor in one of its own folders")
    for path in (folder / own for own in filled):
        if os.path.islink(path) or (os.path.exists(path) and not path.is_dir()):  # noqa: PTH110, PTH114
            raise InputError(f"{path}: is a file or a link, where a folder must go; move it away")


def _swap(folder: Path, scratch: Path, new: Sequence[Path], stale: Sequence[Path]) -> None:
    """Stale files go first: where case is ignored, one may have a new file's name."""
    aside = Path(tempfile.mkdtemp(dir=scratch))
    with ExitStack() as undo:
        for number, name in enumerate([*stale, *new]):
            path, kept = folder / name, aside / str(number)
            if not path.parent.exists():
                path.parent.mkdir()
                undo.callback(path.parent.rmdir)
            if path.is_dir() and not path.is_symlink():
                raise InputError(f"{path}: is a folder; move it away")
            if os.path.lexists(path):
                path.replace(kept) if name in stale else _keep(path, kept)
                undo.callback(kept.replace, path)
            else:
                undo.callback(path.unlink, missing_ok=True)
            if name not in stale:
                (scratch / name).replace(path)
        undo.pop_all()


def _keep(path: Path, kept: Path) -> None:
    """As a second name if the file system can, so that a viewer never finds the first missing."""
    try:
        os.link(path, kept, follow_symlinks=False)
    except (OSError, NotImplementedError):
        path.replace(kept)
