"""Solids and meshes. Loading the CAD kernel is slow, so nothing imports this until it makes a solid."""

from cadmech.errors import CadmechError

try:
    import OCP  # noqa: F401
except ImportError as error:
    if "libGL" not in str(error):
        raise
    raise CadmechError(
        "the CAD kernel needs the system library libGL.so.1; on Debian or Ubuntu: apt-get install libgl1"
    ) from None
