"""Runs a sweep: hands out the designs that its file lacks, and writes each row as it comes."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing, contextmanager
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from cadmech import limits
from cadmech.design import Design
from cadmech.errors import InputError
from cadmech.explore.sweep.cluster import Cluster
from cadmech.explore.sweep.grid import Grid
from cadmech.explore.sweep.local import Local
from cadmech.explore.sweep.mistakes import require_well_formed
from cadmech.explore.sweep.outcome import Outcome
from cadmech.explore.sweep.table import Table
from cadmech.explore.sweep.worker import Needs
from cadmech.host.registry import installed


def sweep(
    design: Design,
    vary: Mapping[str, str | Iterable[Any]],
    path: str | PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> dict[str, int]:
    """Checks `design` with every combination of `vary`, and writes a row for each to a CSV file.

    `vary` gives each key a list of values, or text such as "30:50:11". Rows that the file already has are
    kept. `progress` is told the rows in the file and the size of the grid. Gives the count of each verdict.
    """
    return sweep_grid(Grid(design.spec, design._folder, vary.items()), Path(path), jobs, scheduler, progress)


def sweep_grid(
    grid: Grid,
    path: Path,
    jobs: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], object] | None,
) -> dict[str, int]:
    _require_options(path, jobs, scheduler)
    mark = grid.mark(installed().files)
    require_well_formed(grid)
    tell = progress or (lambda *_: None)
    with _writing(path):
        table = Table(path, grid, mark)
    with closing(table):
        tell(table.rows, grid.size)
        if table.rows < grid.size:
            needs = _needs(grid)
            with closing(Cluster(needs, scheduler) if scheduler else Local(needs, jobs)) as workers:
                for number, outcome in _outcomes(workers, grid, table.missing()):
                    with _writing(path):
                        table.add(number, outcome)
                    tell(table.rows, grid.size)
        with _writing(path):
            table.sort()
    return table.verdicts


def _outcomes(workers: Local | Cluster, grid: Grid, numbers: Iterator[int]) -> Iterator[tuple[int, Outcome]]:
    in_hand: dict[Future[Outcome], int] = {}
    while True:
        for number in islice(numbers, max(workers.room() - len(in_hand), 0)):
            in_hand[workers.submit(grid.spec(number))] = number
        if not in_hand:
            return
        # Wakes now and then, for `room` to notice a scheduler that is lost.
        for future in sorted(wait(in_hand, 1, FIRST_COMPLETED).done, key=in_hand.__getitem__):
            yield in_hand.pop(future), workers.outcome(future)


def _needs(grid: Grid) -> Needs:
    registry = installed()
    mechanisms = tuple(text for text in grid.texts() if text in registry.mechanisms)
    return Needs(grid.folder, registry.files, mechanisms, tuple(registry.checks), tuple(grid.named_files()))


def _require_options(path: Path, jobs: int | None, scheduler: str | None) -> None:
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a sweep is written as CSV; end the name in .csv")
    if jobs is not None and not (isinstance(jobs, int) and 1 <= jobs <= limits.SWEEP_JOBS):
        raise InputError(f"jobs = {jobs!r}: must be a whole number from 1 to {limits.SWEEP_JOBS:,}")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"scheduler = {scheduler!r}: must be an address, such as tcp://127.0.0.1:8786")
    if scheduler and jobs:
        raise InputError("give jobs or a scheduler, not both; a cluster uses all of its threads")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written to: {error.strerror or error}") from None
