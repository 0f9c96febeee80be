import pytest

import cadmech
from cadmech.export.files import write_together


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
    with pytest.raises(
        cadmech.InputError, match=r"cannot write '\.iges' files; end the name in \.glb, \.step"
    ):
        design.export(tmp_path / "a.iges")
