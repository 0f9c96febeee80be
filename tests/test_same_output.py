import os
import re
import subprocess
import sys

_BUILD = """
import sys, cadmech
for name in sys.argv[2:]:
    cadmech.make(name).build(f"{sys.argv[1]}/{name}", parts=["step", "stl", "3mf", "dxf"])
"""
# The time of writing; a drawing's identifiers; the serial numbers that the kernel counts on through a
# process; and the colors at the end of a STEP file, which it lists in any order.
_STAMPS = {
    ".step": rb"FILE_NAME\(.*?;|(?<=OCCURRENCE\()'\d+'|MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION.*",
    ".dxf": rb"\$TD[A-Z]+40[\d.]+?(?=9\$)|\{[-\dA-F]{36}\}|@[-\dT:.+]{32}",
}


def unstamped(folder):
    def content(path):
        data = path.read_bytes()
        return re.sub(_STAMPS[path.suffix], b"", b"".join(data.split())) if path.suffix in _STAMPS else data

    return {path.relative_to(folder): content(path) for path in folder.rglob("[!.]*.*")}


def test_the_same_spec_gives_the_same_files(tmp_path):
    """In another process, with other hashes, and after other designs."""
    for seed, names in (("1", ["whitworth", "geneva"]), ("2", ["geneva", "whitworth"])):
        command = [sys.executable, "-c", _BUILD, tmp_path / seed, *names]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
    first, second = unstamped(tmp_path / "1"), unstamped(tmp_path / "2")
    assert {name.suffix for name in first} >= {".json", ".step", ".glb", ".html", ".stl", ".3mf", ".dxf"}
    assert [name for name in first | second if first.get(name) != second.get(name)] == []
