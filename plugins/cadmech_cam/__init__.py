"""Cams with their followers."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_cam.contours import ArcCam, EccentricCam, TangentCam, arc_cam, eccentric_cam, tangent_cam
from cadmech_cam.disc import ConjugateCam, DiscCam, GrooveCam, conjugate_cam, disc_cam, groove_cam
from cadmech_cam.drum import BarrelCam, EndCam, drum_cam
from cadmech_cam.wedge import WedgeCam, wedge_cam


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    return [
        MechanismType(
            "disc-cam", "cam", "A plate cut to give its follower any program of lifts.", DiscCam, disc_cam
        ),
        MechanismType(
            "groove-cam", "cam", "A track in a disc drives a roller both ways.", GrooveCam, groove_cam
        ),
        MechanismType(
            "conjugate-cam", "cam", "Two cams drive one rocker both ways.", ConjugateCam, conjugate_cam
        ),
        MechanismType(
            "tangent-cam", "cam", "Straight flanks and a round nose lift a roller.", TangentCam, tangent_cam
        ),
        MechanismType("arc-cam", "cam", "A cam of circular arcs, as on an engine's valves.", ArcCam, arc_cam),
        MechanismType(
            "eccentric-cam", "cam", "A circle that turns off its center.", EccentricCam, eccentric_cam
        ),
        MechanismType("wedge-cam", "cam", "A sliding ramp lifts its follower.", WedgeCam, wedge_cam),
        MechanismType(
            "barrel-cam", "cam", "A groove around a drum moves a roller along it.", BarrelCam, drum_cam
        ),
        MechanismType(
            "end-cam", "cam", "The end of a drum pushes a roller along its shaft.", EndCam, drum_cam
        ),
    ]
