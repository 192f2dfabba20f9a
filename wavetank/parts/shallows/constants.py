"""The constants of the shallows. d is the water's depth, h the still depth at the handover, and H
the waves' height there, which for a sea is its significant height."""

from typing import NamedTuple


class Scheme(NamedTuple):
    courant: float = 0.5
    longest_step: float = 0.1
    """Of √(h/g), so that the head at the handover is never stale."""
    dry: float = 2e-5
    """Of H: no water leaves a cell that holds less."""
    steepest_floor: float = 1.0
    """What a side rises beyond this slope is taken as a step between two cells."""
    drag: float = 0.003
    """The default c_f, which is that of a smooth bed."""
    pumping_time: float = 30.0
    """Of √(h/g), which is about three waves: the mean time for which water stays out."""


class Fronts(NamedTuple):
    """The hydrostatic front approximation of Smit, Zijlema and Stelling (2013)."""

    onset: float = 0.5
    """∂d/∂t over √(gd). Fitted to Ting and Kirby's and Hansen and Svendsen's breakers."""
    spreading: float = 0.3
    """The same, beside a cell that is in a front already. It is the published value."""
    radius: float = 8.0
    """Of d: how far a front makes the pressure hydrostatic. Fitted as `onset` was."""
    viscosity: float = 0.3
    """Of d√(gd), in a spilling breaker. Fitted as `onset` was."""
    spilling_slope: float = 1 / 16
    plunging_slope: float = 1 / 8
    """Between these slopes the viscosity fades out, since it makes run-up on a dike too low."""
    least_slope: float = 0.0
    plunging_radius: float = 8.0
    kept: float = 1.0
    recovery: float = 1.0
    wall: float = 1e-9
    plunging_onset: float = 0.5
    shock: float = 1.0
    linear: float = 0.1


class Handover(NamedTuple):
    kh: float = 0.6
    """At the peak period. The reach's phase speed is then within 0.1 %."""
    on_a_beach: float = 1.3
    on_a_dike: float = 2.2
    """The least h/H, which keeps the troughs and the run-down off the bed."""
    if_regular: float = 2.2
    if_lone: float = 3.0
    """Likewise. In higher waves the wall's kink sets off breaking."""
    deepest: float = 0.5
    """Of the sea's greatest depth, for waves that are long everywhere."""
    shortest_reach: float = 1.0
    """Of h, or of the depth before a wall."""
    impedance: float = 0.5
    """Of √(g/h): the part of the reach's head that is taken to follow the discharge in a step."""
    longest_step: float = 0.4
    """Of √(h/g), for the exact tank."""
    repay: float = 1.25
    smoothing: float = 0.05
    least_resolution: float = 6.0
    bed_resolution: float = 12.0
    resolution: float = 24.0
    """The exact tank's k_max·h: at least, at most for the bed's sake, and at most for harmonics."""
    per_peak: float = 18.0
    tightest_tolerance: float = 1e-5
    shallowest: float = 0.6
    """Of H. A case that asks for less is refused."""
    least_trough: float = 0.2
    """Of h. A run that leaves less water at the handover gets a warning."""
    doubtful_kh: float = 1.2
    greatest_kh: float = 1.6


class Cells(NamedTuple):
    """The width of the finest cells, at the shoreline."""

    rise: float = 1 / 64
    """Of H: how much the bed may rise across one."""
    narrowest: float = 1 / 16
    widest: float = 1 / 7
    """Of H."""
    per_length: float = 100.0
    """In the length g·slope/ω² of a standing wave at the shore, and in the reach's wet part."""
    per_depth: float = 200.0
    """In h, at most."""
    growth: float = 8.0
    """In this many widths of water, a cell is √2 times as wide."""
    least_fraction: float = 0.6
    """Of its width, to which a cell may be narrowed to put a face on a wall or a crest."""


class Reading(NamedTuple):
    """What instruments take for water, as fractions of H. They do not change the run."""

    film: float = 1e-3
    """Thinner water reads as dry."""
    tip: float = 0.01
    """The depth at the water's edge. It is about that at which a laboratory's wires are set."""


SCHEME, FRONTS, HANDOVER, CELLS, READING = Scheme(), Fronts(), Handover(), Cells(), Reading()
