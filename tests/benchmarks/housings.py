"""Building a four-bar under a plate with ever more holes, which its pins pass at 0.75 mm."""

import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.timing import Row, best_times, python, share

_SPEC = 'mechanism = "four-bar"\n[[obstacles]]\nfile = "lid.step"\nposition = [-80, -110, 22.5]\n'
_DRAW = "import sys; from tests.housings import write_plate; write_plate(sys.argv[1], int(sys.argv[2]))"


def rows():
    with tempfile.TemporaryDirectory() as folder:
        peaks, builds = {}, []

        def build(faces):
            peaks[faces] = python(
                "-m", "cadmech", "build", Path(folder, str(faces), "spec.toml"), "-o", folder
            )

        for faces in (1000, 10_000):
            (own := Path(folder, str(faces))).mkdir()
            (own / "spec.toml").write_text(_SPEC)
            python("-c", _DRAW, own / "lid.step", faces)  # In a child, so that this process stays small.
            builds.append(partial(build, faces))
        import_time, small, large = best_times(partial(python, "-c", "import cadquery"), *builds, rounds=2)
    yield share("`build`, a housing of 1,000 faces, against the import", small, import_time, 4)
    yield share("`build`, 10,000 faces, against 1,000", large, small, 10)
    yield Row("Peak memory of that", f"{peaks[10_000]:,.0f} MB", "", "", "< 2,000 MB", peaks[10_000] < 2000)
