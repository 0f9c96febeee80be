"""What tells one solid from another."""

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_FACE

from cadmech.arrays import Array
from cadmech.cad.shapes import Shape, sub_shapes


def tight_box(solid: Shape) -> Array:
    """Its lowest and highest corner: (2, 3)."""
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(solid, box, False, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


def face_marks(solid: Shape) -> Array:
    """The center of each face, and the root of its area: (faces, 4)."""
    rows = []
    for face in sub_shapes(solid, TopAbs_FACE):
        BRepGProp.SurfaceProperties_s(face, properties := GProp_GProps())
        rows.append((*properties.CentreOfMass().Coord(), abs(properties.Mass()) ** 0.5))
    return np.array(rows)
