"""The largest job that the host takes. A limit may be raised, but never lowered.

docs/limits.md lists them with the plugins' own, and a test holds it to both.
"""

SPEC_BYTES = 1_000_000
TABLE_BYTES = 1_000_000

LINKS = 200  # With the frame, and a block for each slider.
POINTS = 500
MEMBERS = 24  # Of a machine.
LOADS = 100  # And as many springs.
RANGE_CYCLES = 10

# Each is for all of a design's obstacles and replacements together.
STEP_BYTES = 120_000_000
BROUGHT_FACES = 20_000
BROUGHT_SOLIDS = 500
OBSTACLES = 100  # And as many replacements.

MOTION_ROWS = 20_000_000  # Positions in one call, times links and points.
POSITIONS_IN_SPACE = 200_000
FORCE_POSITIONS = 200_000
FORCE_ROWS = 100_000_000  # Positions in one call, times the square of the links.
TABLE_STEPS = 100_000
FRAMES = 3600
PIXELS = 4096  # On a side.

SWEEP_DESIGNS = 1_000_000  # A spreadsheet holds no more rows.
SWEEP_JOBS = 1024
EFFORT = 100
CANDIDATES = 50
