import json
import re
import subprocess
import sys
import tomllib
from itertools import combinations

import numpy as np
import pytest

import cadmech
from cadmech.cli import main
from cadmech.explore.synthesis import candidates_for, synthesize
from cadmech.kit import Candidate, Parameters, Synthesis

LINKS = ("ground", "crank", "coupler", "rocker")
SEEDS = range(3)


def known(seed, count, turns=True):
    """A random four-bar, anywhere, and its motion at some positions in order, either way round."""
    random = np.random.default_rng(seed)
    while True:
        lengths = random.uniform(30, 160, 4)
        ground, crank, coupler, rocker = lengths
        worst = max(abs(coupler**2 + rocker**2 - (ground + s * crank) ** 2) for s in (1, -1))
        worst /= 2 * coupler * rocker
        if (worst < 0.9 if turns else worst > 1.1) and 2.4 * lengths.max() < lengths.sum():
            break
    design = cadmech.make(
        "four-bar",
        **dict(zip(LINKS, lengths, strict=True)),
        circuit=("open", "crossed")[seed % 2],
        coupler_point=random.uniform(-60, 130, 2).tolist(),
        origin=random.uniform(-200, 200, 2).tolist(),
        ground_angle=random.uniform(-180, 180),
    )
    shares = (np.arange(count) + random.uniform(0.3, 0.7, count)) / count
    at = design.cycle.start + design.cycle.length * shares[:: random.choice([-1, 1])]
    return design, design.motion(at)


def xy(motion, point):
    return motion.points[point].position[:, :2]


def lengths_of(design):
    return np.array([getattr(design.parameters, link) for link in LINKS])


def poses(motion):
    return np.column_stack([xy(motion, "P"), motion.links["coupler"].angle + 25])


def turn(angles):
    return np.exp(1j * np.radians(angles))


def driven(candidate):
    """Its motion at its positions, once it is seen to get from the first to the last without a defect."""
    design, steps = candidate.design, np.diff(candidate.at)
    assert (np.sign(steps) == np.sign(design.drive.speed)).all()
    assert abs(steps.sum()) <= 360
    way = design.motion(np.linspace(candidate.at[0], candidate.at[-1], 400))
    b, c, d = (xy(way, point) @ [1, 1j] for point in "BCD")
    sine = ((c - b) / (c - d)).imag * abs((c - d) / (c - b))
    assert max(sine.min(), -sine.max()) > np.sin(np.radians(9.99))
    return design.motion(candidate.at)


@pytest.mark.parametrize("turns", [True, False])
@pytest.mark.parametrize(("seed", "given"), [*enumerate(["AD", "BC", "AC"])])
def test_three_positions_give_back_their_linkage(given, seed, turns):
    design, motion = known(seed, 3, turns)
    keys = {"A": "crank_pivot", "B": "crank_pin", "C": "rocker_pin", "D": "rocker_pivot"}
    pivots = {keys[point]: xy(motion, point)[0].tolist() for point in given}
    (found,) = synthesize("four-bar", "positions", positions=poses(motion).tolist(), **pivots)
    assert lengths_of(found.design) == pytest.approx(lengths_of(design), abs=1e-5)
    for point in "ABCDP":
        assert xy(driven(found), point) == pytest.approx(xy(motion, point), abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_two_positions_with_all_four_pins_give_back_their_linkage(seed):
    design, motion = known(seed, 2)
    keys = ("crank_pivot", "crank_pin", "rocker_pin", "rocker_pivot")
    pivots = {key: xy(motion, point)[0].tolist() for key, point in zip(keys, "ABCD", strict=True)}
    (found,) = synthesize("four-bar", "positions", positions=poses(motion).tolist(), **pivots)
    assert lengths_of(found.design) == pytest.approx(lengths_of(design), abs=1e-5)
    assert xy(driven(found), "P") == pytest.approx(xy(motion, "P"), abs=1e-4)


@pytest.mark.parametrize(("count", "given"), [(2, "A"), (2, "C"), (3, "")])
def test_free_pivots_give_unlike_linkages_that_reach_the_positions(count, given):
    _, motion = known(7, count)
    pivots = {
        {"A": "crank_pivot", "C": "rocker_pin"}[point]: xy(motion, point)[0].tolist() for point in given
    }
    task = {"positions": poses(motion).tolist(), "full_turn": True, **pivots}
    found = synthesize("four-bar", "positions", count=3, **task)
    assert len(found) == 3
    reached = [driven(candidate) for candidate in found]
    for candidate, own in zip(found, reached, strict=True):
        assert candidate.design.cycle.closed
        assert candidate.design.check().ok
        assert xy(own, "P") == pytest.approx(xy(motion, "P"), abs=1e-4)
        assert np.ptp(turn(own.links["coupler"].angle - motion.links["coupler"].angle)) == pytest.approx(
            0, abs=1e-6
        )
        for point in given:
            assert xy(own, point)[0] == pytest.approx(xy(motion, point)[0], abs=1e-4)
    for one, other in combinations(reached, 2):
        assert max(abs(xy(one, point)[0] - xy(other, point)[0]).max() for point in "ABCD") > 10


@pytest.mark.parametrize("at", [[-50, 50], [-50, 10, 50]])
def test_a_pivot_that_the_coupler_turns_about_leaves_its_pin_a_choice(at):
    motion = cadmech.make("four-bar").motion(at)  # BD is the same at both ends.
    (found,) = synthesize(
        "four-bar", "positions", positions=poses(motion).tolist(), rocker_pivot=[150, 0], count=1
    )
    for point in "DP":
        assert xy(driven(found), point) == pytest.approx(xy(motion, point), abs=1e-4)


def test_a_coupler_that_never_turns_gets_a_parallelogram():
    (found,) = synthesize("four-bar", "positions", positions=[[0, 0, 0], [50, 20, 0], [100, 0, 0]], count=1)
    assert lengths_of(found.design)[:2] == pytest.approx(lengths_of(found.design)[2:])
    assert xy(driven(found), "P") == pytest.approx(np.array([[0, 0], [50, 20], [100, 0]]), abs=1e-4)


def test_positions_on_two_circuits_are_refused():
    design, motion = known(0, 3)
    mixed = poses(motion)
    mixed[2] = poses(design.with_settings(circuit="crossed").motion(motion.at))[2]
    pivots = {"crank_pivot": xy(motion, "A")[0].tolist(), "rocker_pivot": xy(motion, "D")[0].tolist()}
    with pytest.raises(cadmech.InputError, match="branch defect"):
        synthesize("four-bar", "positions", positions=mixed.tolist(), **pivots)


def test_positions_that_a_rocking_crank_meets_out_of_order_are_refused():
    _, motion = known(0, 3, turns=False)
    pivots = {"crank_pivot": xy(motion, "A")[0].tolist(), "rocker_pivot": xy(motion, "D")[0].tolist()}
    with pytest.raises(cadmech.InputError, match="order or circuit defect"):
        synthesize("four-bar", "positions", positions=poses(motion)[[0, 2, 1]].tolist(), **pivots)


@pytest.mark.parametrize(("count", "turns"), [(3, True), (3, False), (9, True)])
@pytest.mark.parametrize("seed", SEEDS)
def test_pairs_of_angles_give_back_their_linkage(seed, count, turns):
    design, motion = known(seed, count, turns)
    place = {key: getattr(design.parameters, key) for key in ("ground", "origin", "ground_angle")}
    pairs = np.column_stack([motion.at, motion.links["rocker"].angle]).tolist()
    (found,) = synthesize("four-bar", "function", pairs=pairs, **place)
    assert found.at == pytest.approx(motion.at)
    assert lengths_of(found.design) == pytest.approx(lengths_of(design), abs=1e-5)
    assert xy(driven(found), "C") == pytest.approx(xy(motion, "C"), abs=1e-4)


def test_a_function_from_any_start_is_fitted_and_its_error_is_true():
    x = np.linspace(1, 2, 11)
    pairs = np.column_stack([60 * x, 90 * np.log2(x)])
    found = synthesize("four-bar", "function", pairs=pairs.tolist(), relative=True, tolerance=0.3, count=3)
    assert len(found) == 3
    for candidate in found:
        assert np.diff(candidate.at) == pytest.approx(6, abs=1e-5)
        misses = np.unwrap(driven(candidate).links["rocker"].angle - pairs[:, 1], period=360)
        assert 1e-3 < abs(misses - misses.mean()).max() < 0.3
        assert candidate.figures["error"] == pytest.approx(abs(misses - misses.mean()).max(), rel=1e-3)


@pytest.mark.parametrize(
    "lengths", [(150, 40, 150, 80), (100, 30, 70, 90), (90, 35, 120, 100), (120, 25, 80, 70)]
)
def test_swing_and_time_ratio_give_back_their_linkage(lengths):
    summary = cadmech.make("four-bar", **dict(zip(LINKS, lengths, strict=True))).summary
    task = {"swing": summary["rocker_swing"], "time_ratio": summary["time_ratio"]}
    found = synthesize("four-bar", "crank-rocker", ground=lengths[0], rocker=lengths[3], **task)
    assert min(abs(lengths_of(candidate.design) - lengths).max() for candidate in found) < 1e-3


@pytest.mark.parametrize(("swing", "time_ratio"), [(45, 1), (60, 1.4), (100, 1.1)])
def test_a_crank_rocker_has_its_limits_where_it_says(swing, time_ratio):
    task = {"swing": swing, "time_ratio": time_ratio, "origin": [10, 20], "ground_angle": 100}
    for candidate in synthesize("four-bar", "crank-rocker", count=2, **task):
        limits, (start, stop) = driven(candidate), candidate.at
        assert limits.links["rocker"].omega == pytest.approx(0, abs=1e-5)
        assert np.ptp(limits.links["rocker"].angle) == pytest.approx(swing)
        assert (stop - start) / (360 - stop + start) == pytest.approx(time_ratio)
        assert xy(limits, "D")[0] @ [1, 1j] == pytest.approx(
            10 + 20j + lengths_of(candidate.design)[0] * turn(100)
        )


@pytest.mark.parametrize(
    ("timing", "seed"), [*(("free", seed) for seed in SEEDS), ("fixed", 1), ("fixed", 2)]
)
def test_a_coupler_curve_gives_back_its_linkage_or_a_cognate(timing, seed):
    design, motion = known(seed, (12, 12, 40)[seed])
    timed = {"crank_angles": motion.at.tolist()} if timing == "fixed" else {}
    (found,) = synthesize("four-bar", "coupler-curve", points=xy(motion, "P").tolist(), count=1, **timed)
    own = driven(found)
    assert xy(own, "P") == pytest.approx(xy(motion, "P"), abs=1e-3)
    # Roberts: the cognates stand on two of A, D and the point that makes ADO like BCP.
    a, b, c, d, p = (xy(motion, point)[0] @ [1, 1j] for point in "ABCDP")
    foci = np.array([a, d, a + (d - a) * (p - b) / (c - b)])
    assert all(abs(foci - xy(own, pivot)[0] @ [1, 1j]).min() < 0.01 for pivot in "AD")
    if timed:
        assert found.at == pytest.approx(motion.at)
        assert lengths_of(found.design) == pytest.approx(lengths_of(design), abs=0.01)


def test_a_rocking_crank_traces_an_open_curve_from_a_file(tmp_path):
    _, motion = known(1, 10, turns=False)
    np.savetxt(tmp_path / "arc.csv", np.column_stack([xy(motion, "P"), motion.at + 70]), delimiter=",")
    (tmp_path / "task.toml").write_text('file = "arc.csv"\nrelative = true\nfull_turn = false')
    (found,) = synthesize("four-bar", "coupler-curve", tmp_path / "task.toml", count=1)
    assert np.diff(found.at) == pytest.approx(np.diff(motion.at))
    assert xy(driven(found), "P") == pytest.approx(xy(motion, "P"), abs=0.02)


@pytest.mark.parametrize(
    ("method", "task", "message"),
    [
        ("position", {}, "did you mean 'positions'"),
        ("positions", {"count": 0}, "count = 0: must be a whole number from 1"),
        ("positions", {"positions": [[0, 0, 0]]}, "from 2 to 3 rows, not 1"),
        ("positions", {"positions": [[0, 0, 0], [0, 0, 360]]}, r"positions\[1\] .* repeats"),
        ("positions", {"positions": [[0, 0, 0], [50, 0, 0], [90, 0, 0]]}, "100 times as long"),
        ("positions", {"crank_pin": [0, 100], "rocker_pin": [40, 100], "full_turn": True}, "only rock"),
        ("positions", {"file": __file__, "positions": []}, "both given"),
        ("positions", {"drive": {"speed": 3}}, "drive: a task holds only"),
        ("positions", {"stock": 3}, "stock = 3: must be a table"),
        ("function", {"pairs": [[30, 50], [90, 60], [60, 70], [120, 80]]}, "cannot pass 30, 90, 60, 120"),
        ("function", {"pairs": [[45, 255], [90, 274], [135, 296]]}, "add 180 to each rocker angle"),
        ("crank-rocker", {"swing": 200}, "swing = 200: must be less than 180"),
        ("coupler-curve", {"points": [[0, 0], [0, 0], [5, 4]]}, r"points\[1\] = \[0, 0\] repeats"),
        ("coupler-curve", {"crank_angles": [1, 2]}, "one for each of 6 points"),
        ("coupler-curve", {"file": "none.csv"}, 'none.csv": cannot be read'),
    ],
)
def test_an_impossible_task_is_explained(method, task, message):
    with pytest.raises(cadmech.InputError, match=message):
        synthesize("four-bar", method, **task)


@pytest.mark.parametrize(
    ("method", "task", "key", "advice"),
    [
        ("crank-rocker", {"time_ratio": 9}, "time_ratio", r"from 1 to (\S+)"),
        ("crank-rocker", {"swing": 170, "time_ratio": 1}, "swing", r"up to (\S+),"),
        ("crank-rocker", {"ground": 900, "rocker": 80}, "ground", r"to (\S+), or left out"),
        ("function", {"transmission_angle": 80}, "transmission_angle", r"best found is (\S+)°"),
        (
            "function",
            {"pairs": [[45, 75], [70, 88], [90, 94], [135, 116], [180, 130]]},
            "tolerance",
            r"misses by (\S+);",
        ),
        ("positions", {"crank_pin": [0, 100], "crank_pivot": [0, 0]}, "crank_pivot", r"pivot to (\[.*?\])"),
    ],
)
def test_what_an_error_advises_works(method, task, key, advice):
    with pytest.raises(cadmech.InputError, match=f"^{key} = ") as error:
        synthesize("four-bar", method, **task)
    advised = json.loads(re.search(advice, str(error.value))[1])
    assert synthesize("four-bar", method, count=1, **task | {key: advised})


def test_candidates_that_pass_their_check_come_first():
    clash = {"layers": {"crank": 2, "coupler": 1, "rocker": 2}}
    designs = [cadmech.make("four-bar", layout=clash), cadmech.make("four-bar")]
    method = Synthesis("listed", "Two designs.", Parameters, lambda _: map(Candidate, designs))
    assert [found.design for found in candidates_for(method, None, {}, 2)] == designs[::-1]


@pytest.fixture
def run(monkeypatch, capfd, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["cadmech", "synthesize", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return (stop.value.code, *capfd.readouterr())

    return run


def test_every_listed_method_works_as_it_is_and_its_files_tell_the_truth(run, tmp_path):
    assert "time_ratio" in run("four-bar")[1]
    methods = json.loads(run("four-bar --json")[1])
    assert len(methods) == 4
    for method in methods:
        assert all(parameter["description"] for parameter in method["parameters"])
        status, out, err = run(f"four-bar {method['name']} --count 1 --json --set stock.thickness=4")
        assert (status, err) == (0, "")
        (found,) = json.loads(out)["candidates"]
        text = (tmp_path / found["file"]).read_text(encoding="utf-8")
        assert text.startswith("# Rank 1 of 1")
        assert tomllib.loads(text) == found["spec"]
        assert json.loads(re.search(r"at = (\[.*?\])", text.replace("\n#", ""))[1]) == found["at"]
        report = cadmech.load(found["file"]).check()
        assert (report.ok, report.stock["thickness"], report.findings) == (True, 4, ())
        assert f"# transmission_angle_min: {report.summary['transmission_angle_min']:.5g}°" in text
    assert len(list(tmp_path.glob("out/four-bar/*.toml"))) == 4


def test_only_its_own_unchanged_files_are_replaced_or_removed(run, tmp_path):
    def contents():
        return {path.name: path.read_bytes() for path in tmp_path.glob("*.toml")}

    (tmp_path / "crank-rocker-9.toml").write_text("mine")
    assert run("four-bar function -o .")[0] == 0
    status, out, _ = run("four-bar crank-rocker -o . --count 3")
    assert (status, out.count("PASS")) == (0, 3)
    (tmp_path / "crank-rocker-3.toml").write_text("edited")
    before = contents()
    status, _, err = run("four-bar crank-rocker -o . --count 3 --set swing=50")
    assert (status, contents()) == (2, before)
    assert "crank-rocker-3.toml: was not written by this command, or has been changed" in err
    assert run("four-bar crank-rocker -o . --count 1 --set swing=50")[0] == 0
    changed = {name for name in before if contents().get(name) != before[name]}
    assert changed == {"crank-rocker-1.toml", "crank-rocker-2.toml"}
    assert "crank-rocker-2.toml" not in contents()
    assert run("four-bar function -o .")[0] == 0


def test_the_status_tells_a_failed_check_from_bad_input(run):
    status, out, _ = run("four-bar function --set ground=3")
    assert (status, "FAIL" in out) == (1, True)
    status, _, err = run("geneva")
    assert (status, "choose from four-bar" in err) == (2, True)


def test_no_solver_is_loaded_with_the_plugin():
    code = "import sys, cadmech.cli, cadmech_four_bar; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert re.findall(r"scipy|cadmech_four_bar\.synthesis\.(\w+)", loaded) == ["tasks"]
