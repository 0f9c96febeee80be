"""three-cad-viewer's code and styles, from the installed ocp-viewer package."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from cadmech.errors import CadmechError
from cadmech.export.page.packing import packed_bytes


class ViewerFiles(NamedTuple):
    """Each is packed."""

    code: str
    styles: str


@cache
def viewer_files() -> ViewerFiles:
    package = find_spec("ocp_viewer")  # Importing it would start its server's machinery.
    static = Path(package.origin if package and package.origin else "").parent / "server" / "static"
    files = static / "js" / "three-cad-viewer.esm.js", static / "css" / "three-cad-viewer.css"
    if not all(file.is_file() for file in files):
        raise CadmechError("the report page needs its viewer: pip install 'ocp-viewer>=1.2,<1.3'")
    return ViewerFiles(*(packed_bytes(file.read_bytes()) for file in files))
