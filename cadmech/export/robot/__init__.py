"""Files for simulators: MJCF and URDF. They are in meters, and all joints are at zero in the pose at `at`."""
