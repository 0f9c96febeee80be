"""Candidates as spec files, beside whatever else their folder holds."""

import json
import os
import re
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from cadmech.errors import InputError
from cadmech.explore.synthesis import fault_of
from cadmech.export.figures import named_figures
from cadmech.export.files import write_together
from cadmech.export.ledger import LEDGER, record, unchanged
from cadmech.host.hooks import Candidate, Synthesis
from cadmech.spec.describe import inline
from cadmech.spec.writer import spec_text


def figures_of(method: Synthesis, candidate: Candidate) -> list[tuple[str, str]]:
    return list(named_figures(candidate.figures, {**candidate.design._pipeline.units, **method.units}))


def write_candidates(folder: Path, method: Synthesis, candidates: Sequence[Candidate]) -> list[Path]:
    """As METHOD-1.toml and so on. Only files that an earlier run wrote, and that are unchanged, give way."""
    writers: dict[str, Callable[[Path], object]] = {}
    for rank, candidate in enumerate(candidates, 1):
        comment = _comment(method, candidate, f"{rank} of {len(candidates)}")
        text = spec_text(candidate.design.spec, ".toml", comment)
        writers[f"{method.name}-{rank}.toml"] = partial(Path.write_text, data=text, encoding="utf-8")
    ours = unchanged(folder)
    for name in (*writers, LEDGER):
        if os.path.lexists(folder / name) and name not in ours:
            raise InputError(
                f"{folder / name}: was not written by this command, or has been changed since; "
                "move it away, or name another folder"
            )
    earlier = [name for name in ours if re.fullmatch(rf"{re.escape(method.name)}-\d+\.toml", name)]
    digests = json.loads((folder / LEDGER).read_bytes()) if ours else {}
    kept = {name: digests[name] for name in ours if name not in (*earlier, LEDGER)}

    def ledger(path: Path) -> None:
        record(path.parent)
        path.write_text(json.dumps(kept | json.loads(path.read_bytes()), indent=0))

    return write_together(folder, writers | {LEDGER: ledger}, stale=earlier)[:-1]


def _comment(method: Synthesis, candidate: Candidate, rank: str) -> str:
    fault = fault_of(candidate)
    lines = [f"Rank {rank} by '{method.name}'. {method.summary}"]
    lines += [f"{name}: {value}" for name, value in figures_of(method, candidate)]
    lines.append(f"Check: fails, as {fault}" if fault else "Check: passes")
    if candidate.at:
        lines.append(f"The given positions, in order: at = {inline(list(candidate.at))}")
    return "\n".join(part for line in lines for part in textwrap.wrap(line, 108, subsequent_indent="  "))
