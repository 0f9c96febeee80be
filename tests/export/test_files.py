import json
from pathlib import Path

import pytest

import cadmech
from cadmech.export.files import write_together
from cadmech.export.ledger import LEDGER


@pytest.mark.parametrize(
    ("fault", "seen"),
    [(OSError(28, "No space left"), cadmech.InputError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failed_write_leaves_earlier_files_whole(tmp_path, fault, seen):
    def fail(path):
        path.write_text("half")
        raise fault

    write_together(tmp_path, {name: lambda path: path.write_text("old") for name in "ab"})
    with pytest.raises(seen):
        write_together(tmp_path, {"a": lambda path: path.write_text("new"), "b": fail})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "b": "old"}


def test_bad_targets_are_refused(tmp_path):
    design = cadmech.make("four-bar")
    (tmp_path / "file").touch()
    (tmp_path / "folder.step").mkdir()
    with pytest.raises(cadmech.InputError, match="is a file; name a folder"):
        design.build(tmp_path / "file")
    with pytest.raises(cadmech.InputError, match="is a folder; name a file"):
        design.export(tmp_path / "folder.step")
    with pytest.raises(cadmech.InputError, match=r"cannot write '\.iges' files; end the name in .*\.step"):
        design.export(tmp_path / "a.iges")


def writing(text, *names):
    return {name: lambda path: path.write_text(text) for name in names}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files if path.name != LEDGER}


def test_a_rebuild_removes_only_what_it_wrote_and_nobody_changed(tmp_path):
    write_together(tmp_path, writing("old", "top", "parts/kept", "parts/stale", "parts/edited"))
    (tmp_path / "parts/edited").write_text("mine")
    (tmp_path / "parts/notes").write_text("mine")
    assert write_together(tmp_path, writing("new", "parts/kept")) == [tmp_path / "parts/kept"]
    mine = {"top": "old", "parts/edited": "mine", "parts/notes": "mine"}
    assert contents(tmp_path) == mine | {"parts/kept": "new"}
    write_together(tmp_path, writing("old", "top"))
    assert contents(tmp_path) == mine | {"parts/kept": "new"}
    write_together(tmp_path, writing("old", "top"), tidy=["parts"])
    assert contents(tmp_path) == mine


def test_a_tidied_folder_goes_once_it_is_empty(tmp_path):
    write_together(tmp_path, writing("old", "parts/a"))
    write_together(tmp_path, writing("new", "top"), tidy=["parts", "absent"])
    assert [path.name for path in tmp_path.iterdir()] == ["top"]


@pytest.mark.parametrize("failing", ["top", "b", "c", LEDGER])
def test_a_failed_renaming_is_undone(tmp_path, monkeypatch, failing):
    write_together(tmp_path, writing("old", "top", "parts/a", "parts/b"))
    before, ledger, replace = contents(tmp_path), (tmp_path / "parts" / LEDGER).read_text(), Path.replace

    def refuse(path, target):
        if path.name == failing:
            raise OSError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(cadmech.InputError, match="Permission denied"):
        write_together(tmp_path, writing("new", "top", "more/d", "parts/b", "parts/c"))
    assert (contents(tmp_path), (tmp_path / "parts" / LEDGER).read_text()) == (before, ledger)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["parts", "top"]


def test_no_list_or_link_leads_out_of_the_folder(tmp_path):
    out, outside = tmp_path / "out", tmp_path / "outside"
    write_together(outside, writing("old", "parts/a"))
    write_together(out, writing("old", "top", "parts/a", "parts/b"))
    ledger, victim = out / "parts" / LEDGER, outside / "parts/a"
    digest = json.loads(ledger.read_text())["a"]
    ledger.write_text(
        json.dumps(dict.fromkeys(["../top", "../../outside/parts/a", str(victim), "a"], digest))
    )
    for name in "ab":
        (out / "parts" / name).unlink()
        (out / "parts" / name).symlink_to(victim)
    write_together(out, writing("new", "parts/b"))
    assert contents(out) == {"top": "old", "parts/a": "old", "parts/b": "new"}

    (out / "linked").symlink_to(victim.parent)
    write_together(out, {}, tidy=["linked"])
    for name, message in [("linked/a", "is a file or a link"), ("top/a", "is a file"), ("../x", "is not in")]:
        with pytest.raises(cadmech.InputError, match=message):
            write_together(out, writing("new", name))
    assert contents(outside) == {"parts/a": "old"}


@pytest.mark.parametrize("damage", [b"", b"[1]", b"\xff\x00", b"[" * 100_000], ids=range(4))
def test_a_damaged_list_removes_nothing(tmp_path, damage):
    write_together(tmp_path, writing("old", "parts/a"))
    (tmp_path / "parts" / LEDGER).write_bytes(damage)
    write_together(tmp_path, writing("new", "parts/b"))
    assert contents(tmp_path) == {"parts/a": "old", "parts/b": "new"}
