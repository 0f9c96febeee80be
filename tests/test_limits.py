import json
import os
import re
import subprocess
import sys

import cadquery as cq
import numpy as np
import pytest

import cadmech
from cadmech import limits
from cadmech.dynamics import rows
from cadmech.motion.branch import Branch
from cadmech_cam import segments
from cadmech_four_bar.synthesis.tasks import MOST_ROWS
from cadmech_gear_train.form import MOST_TEETH
from cadmech_linkage import MOST_TRACERS
from cadmech_pantograph import drawing
from tests.catalog import ROOT
from tests.large import rocker_chain, rod_fan
from tests.oversized import JOBS

STATED = {
    "A spec file": limits.SPEC_BYTES,
    "A CSV table": limits.TABLE_BYTES,
    "A DXF file": drawing.MOST_BYTES,
    "STEP files, in all": limits.STEP_BYTES,
    "Obstacles; replacements": limits.OBSTACLES,
    "Your own solids, in all": limits.BROUGHT_SOLIDS,
    "Their faces, in all": limits.BROUGHT_FACES,
    "Links": limits.LINKS,
    "Points of a linkage": limits.POINTS,
    "Tracing points of a `linkage`": MOST_TRACERS,
    "Members of a machine": limits.MEMBERS,
    "Teeth of a gear or rack": MOST_TEETH,
    "Segments of a cam": segments.MOST_SEGMENTS,
    "Rows of a cam's table": segments.MOST_ROWS,
    "Lines and arcs of a pantograph's figure": drawing.MOST_EDGES,
    "Loads; springs": limits.LOADS,
    "`drive.range`": limits.RANGE_CYCLES,
    "Positions × (links + points)": limits.MOTION_ROWS,
    "Positions of a mechanism in space": limits.POSITIONS_IN_SPACE,
    "Positions for forces": limits.FORCE_POSITIONS,
    "Positions for forces × links²": limits.FORCE_ROWS,
    "Steps of a CSV export": limits.TABLE_STEPS,
    "Frames of a video": limits.FRAMES,
    "A side of a picture or video": limits.PIXELS,
    "Designs of a sweep": limits.SWEEP_DESIGNS,
    "Jobs of a sweep": limits.SWEEP_JOBS,
    "Effort of an optimization": limits.EFFORT,
    "Points or pairs of a synthesis": MOST_ROWS,
    "Designs from a synthesis": limits.CANDIDATES,
}


def test_the_manual_states_each_limit():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    found = re.findall(r"^\| ([^|]+) \| ([\d,]+)\b", page, re.MULTILINE)
    assert {name: int(most.replace(",", "")) for name, most in found} == STATED
    assert {most for name, most in vars(limits).items() if name.isupper()} <= set(STATED.values())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps memory")
def test_a_job_past_a_limit_is_refused_in_little_memory_and_without_the_kernel(tmp_path):
    own = {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}  # Each thread takes address space.
    command = [sys.executable, "-m", "tests.oversized"]
    result = json.loads(subprocess.check_output(command, cwd=tmp_path, env=os.environ | own))
    endings = result["endings"]
    missed = [
        name for name, (_, said) in JOBS.items() if not re.match(f"InputError: .*{said}", endings[name])
    ]
    assert {name: endings[name] for name in missed} == {}
    assert "OCP" not in result["modules"]


def test_solids_and_faces_count_each_time_that_they_are_placed(tmp_path):
    def placed(solid, count):
        return cq.Compound.makeCompound([solid.moved(cq.Location(20 * k, 0, 0)) for k in range(count)])

    design, box = cadmech.make("four-bar"), cq.Solid.makeBox(1, 1, 1)
    row = cq.Assembly()
    for k in range(23):
        row.add(box, loc=cq.Location(2 * k, 0, 0), name=f"box{k}")
    grid = cq.Assembly()
    for k in range(22):
        grid.add(row, loc=cq.Location(0, 2 * k, 0), name=f"row{k}")
    grid.export(str(tmp_path / "grid.step"))
    with pytest.raises(cadmech.InputError, match=r"grid.step' holds over 500 solids"):
        design.with_obstacle(tmp_path / "grid.step").check()
    with pytest.raises(cadmech.InputError, match=r"obstacles\[1\].* 501 solids, and 500 is"):
        design.with_obstacle(box).with_obstacle(placed(box, 500)).check()
    with pytest.raises(cadmech.InputError, match="20,100 faces, and 20,000 is"):
        design.with_obstacle(placed(cq.Workplane().polygon(98, 10).extrude(1).val(), 201)).check()


def test_a_linkage_of_a_hundred_links_passes():
    design = cadmech.make("linkage", **rocker_chain(100))
    assert (len(design.motion().links), design.summary["mobility"]) == (100, 1)
    assert design.check().ok


def test_a_chain_is_put_together_in_steps_that_grow_with_its_length(monkeypatch):
    calls, solve = [], Branch.solve
    monkeypatch.setattr(Branch, "solve", lambda *given: calls.append(1) or solve(*given))
    cadmech.make("linkage", **rocker_chain(limits.LINKS))
    assert limits.LINKS / 2 < len(calls) < 5 * limits.LINKS


@pytest.mark.parametrize("sketch", [rocker_chain, rod_fan])
def test_skipping_zeros_changes_no_force(sketch, monkeypatch):
    masses = {"from_solids": False, "masses": {link: {"mass": 1} for link in [*sketch(30)["links"]][1:]}}
    design = cadmech.make("linkage", **sketch(30), dynamics=masses | {"gravity": [0, -9.81]})

    def forces():
        return np.array([joint.force for joint in design.forces([10, 100, 250]).joints.values()])

    skipping = forces()
    monkeypatch.setattr(rows, "_FEW", 1000)
    assert skipping.min() > 0
    np.testing.assert_allclose(skipping, forces(), rtol=1e-9)
