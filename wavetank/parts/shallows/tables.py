"""The rows of the tables that a reach is held in.

Column i is a cell and its seaward face. The first cell is column 1, so that face is the handover.
Past the last cell come one that takes what leaves the far end, and a spare.
"""

SPARE_COLUMNS = 3

# What does not change. A ledge is how far a face's sill stands above the cell's own floor there.
WIDTH, FLOOR, RISE, SEAWARD_LEDGE, LANDWARD_LEDGE, STILL_DEPTH = range(6)
SPILLING, LEAST_DISPERSION, BEACH, INLET, SEAM = range(6, 11)
"""How far a breaker there is a spilling one; the least that DISPERSION may be; a damping beach's
strength (m/s); the fraction of the returned water that each metre of the cell takes; and how far
it rises to close a unit step at the handover."""
SPAN, FALL, SEAWARD_NAPPE, LANDWARD_NAPPE, DRAG, BED_ROWS = range(11, 17)
"""For faces. The span and the bed's fall are from one cell's middle to the next, without ledges.
Water that falls freely to one side keeps at least that side's nappe, as a fraction of its head."""

# The water. The speeds are half a step behind the depths.
DEPTH, RISING, PRESSURE, FRONT, DISPERSION = range(5)
"""The vertical velocity and the non-hydrostatic pressure over the density are means over the depth.
FRONT is 1 in a breaking front. DISPERSION scales the vertical velocity: it is 1 in whole waves, and
0 where the pressure is hydrostatic."""
SPEED, ACCELERATION, DISCHARGE, WATER_ROWS = range(5, 9)

# The ledger. Energies are over the density, and the volumes through the sections follow these.
RECEIVED, INFLOW, WATERLINE, SUMP, PIPE, LAST_STEP = range(6)
"""The volume that has come through the handover, and its rate; the exact tank's level there; the
two volumes that are on their way back to the sea; the last step's length."""
HEAD, HEAD_RATE, IMPULSE, INERTIA = range(6, 10)
"""The head at the handover is HEAD + impedance·discharge + INERTIA·acceleration. HEAD and its rate
are smoothed, and IMPULSE is its true integral."""
ENERGY, GIVEN, LOST, TO_FRICTION, TO_BEACHES, TO_FAR_END, TO_BREAKING, SECTIONS = range(10, 18)

# Scratch.
CELERITY, NEARNESS, SEAWARD_OPENING, LANDWARD_OPENING, FLUX, CARRIED = range(6)
MOBILITY, OLD_SPEED, LOWER, DIAGONAL, UPPER, UNKNOWN, SLOPE, PUSH, WORK_ROWS = range(6, 15)
"""A face's mobility is 1 over the water that moves with it (m²), or 0 if it is closed."""
