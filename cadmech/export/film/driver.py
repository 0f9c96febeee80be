"""Finds a kind of VTK window that can draw here.

Without a driver VTK takes the process down, so each kind is first tried in a process of its own.
"""

import subprocess
import sys
from functools import cache

from cadmech.errors import CadmechError

# The plain class is the system's own window, and on Linux needs a display.
_KINDS = ["vtkEGLRenderWindow"] * (sys.platform == "linux") + ["vtkRenderWindow", "vtkOSOpenGLRenderWindow"]
_PATIENCE = 60  # Seconds.
_TRIAL = """
import os, sys
if os.name == "posix":
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
from vtkmodules import vtkCommonCore, vtkRenderingCore, vtkRenderingOpenGL2
window = (getattr(vtkRenderingOpenGL2, sys.argv[1], None) or getattr(vtkRenderingCore, sys.argv[1]))()
window.SetOffScreenRendering(True)
renderer, pixel = vtkRenderingCore.vtkRenderer(), vtkCommonCore.vtkUnsignedCharArray()
renderer.SetBackground(1, 0, 1)
window.AddRenderer(renderer)
window.Render()
window.GetPixelData(0, 0, 0, 0, 0, pixel, 0)
os._exit(pixel.GetTuple3(0) != (255, 0, 255))
"""


@cache
def window_kind() -> str:
    """The name of a class of VTK's."""
    for kind in _KINDS:
        command = [sys.executable, "-P", "-c", _TRIAL, kind]
        try:
            subprocess.run(command, input=b"", capture_output=True, timeout=_PATIENCE, check=True)
        except subprocess.SubprocessError:
            continue
        return kind
    advice = {
        "linux": "on Debian or Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri",
        "win32": "install the graphics card's driver, or put Mesa's osmesa.dll on the PATH",
    }.get(sys.platform, "run it in a desktop session, or install OSMesa")
    raise CadmechError(f"pictures and videos need an OpenGL driver, and none works here; {advice}")
