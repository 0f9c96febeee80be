"""Imports a plugin that is one .py file."""

import sys
from hashlib import sha256
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

from cadmech.errors import InputError


def require_source(file: Path) -> None:
    if file.suffix != ".py":
        raise InputError(f"{file} is no .py file; install a plugin that is a package with pip")
    try:
        file.open("rb").close()
    except OSError as error:
        raise InputError(f"cannot read the plugin {file}: {error.strerror}") from None


def import_file(file: Path) -> ModuleType:
    """Its module is named for its whole path, so that a file such as cam.py or json.py hides no other."""
    name = f"_cadmech_file_{sha256(bytes(file)).hexdigest()[:12]}"
    spec = spec_from_file_location(name, file)
    assert spec
    sys.modules[name] = module = module_from_spec(spec)
    # Cached bytecode would litter the user's folder, and miss an edit made within the same second.
    exec(compile(file.read_bytes(), file, "exec"), vars(module))
    return module
