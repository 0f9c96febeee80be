"""Many designs at once: sweeps, optimization and tolerances."""
