"""The constants of the shallows. d is the water's depth, h the still depth at the handover, and H
the waves' height there, which for a sea is its significant height."""

from typing import NamedTuple


class Scheme(NamedTuple):
    flow_courant: float = 0.45
    wave_courant: float = 0.75
    """A step's |u| over the first and √(gd) over the second add up to a cell's width."""
    longest_step: float = 0.1
    """Of √(h/g), so that the head at the handover is never stale."""
    dry: float = 2e-5
    """Of H: no water leaves a cell that holds less."""
    steepest_floor: float = 1.0
    """What a side rises beyond this slope is taken as a step between two cells."""
    nappe: float = 0.45
    """Of the head on a sharp crest: the depth at its brink. It gives Rehbock's (1929) discharge."""
    drag: float = 0.003
    """The default c_f, which is that of a smooth bed."""
    pumping_time: float = 30.0
    """Of √(h/g), which is about three waves: the mean time for which water stays out."""


class Fronts(NamedTuple):
    """The hydrostatic front approximation of Smit, Zijlema and Stelling (2013).

    Those for spilling breakers were fitted to Ting and Kirby's (1994), and to Hansen and Svendsen's
    (1979), and their onset also to Hsiao and Lin's (2010) solitary wave.
    Those marked CLASH were chosen on about thirty of its tests, in a draw of their own.
    """

    spilling_onset: float = 0.52
    plunging_onset: float = 1.6
    """∂d/∂t over √(gd). Waves break later on a steep bed. The second was fitted to EurOtop's
    run-up."""
    spreading: float = 0.3
    """The same, beside a cell that is in a front already. It is the published value."""
    least_slope: float = 0.3
    """|∂d/∂x|. Water that rises level, as in a standing wave, is not breaking. CLASH."""
    weakest: float = 0.25
    """A bore's height over its depth, below which it is undular. Its Froude number is about 1.2."""
    extent: float = 1.0
    """Of d: how far to each side of a front that height is measured."""
    spilling_radius: float = 8.0
    plunging_radius: float = 3.0
    """Of d: how far a front makes the pressure hydrostatic. They were fitted as the onsets were."""
    recovery: float = 1.0
    """Of √(d/g): how long the vertical momentum takes to return."""
    kept_at_handover: float = 0.5
    """Of h: the stretch that keeps it throughout."""
    kept_at_wall: float = 2.0
    """Likewise, of h or of the wall's height if that is less. CLASH."""
    viscosity: float = 0.3
    """Of d√(gd), in a spilling breaker."""
    spilling_slope: float = 1 / 16
    plunging_slope: float = 1 / 8
    """Of the bed. Between them that viscosity fades out, since it makes run-up too low."""
    shock_viscosity: tuple[float, float] = 0.1, 1.0
    """Of a cell's width, times √(gd) and the fall in u across it. It keeps a bore from ringing, as
    in von Neumann and Richtmyer (1950), and vanishes with the cells."""


class Handover(NamedTuple):
    """Empirical, and fitted to no measurement. `scripts/random_flumes.py` checks a change."""

    kh: float = 0.6
    """At the peak period. The reach's phase speed is then within 0.1 %."""
    surf_similarities: tuple[float, ...] = 0.4, 0.8, 1.5, 2.8
    in_a_sea: tuple[float, ...] = 1.3, 2.0, 2.0, 3.0
    """The least h/H at each, which keeps the troughs and the run-down clear of the handover."""
    before_a_wall: float = 2.0
    if_regular: float = 2.2
    if_lone: float = 3.0
    """Likewise. In higher waves the wall's kink sets off breaking."""
    deepest: float = 0.5
    """Of the sea's greatest depth, for waves that are long everywhere."""
    shortest_reach: float = 1.0
    """Of h: the least distance to the shoreline. A much shorter reach is too stiff to couple to."""
    from_a_wall: tuple[float, float, float] = 3.5, 1.5, 4.0
    """The least distance to one: of h, or of the depth at its foot, but no more than of its height.
    It is near a node of the standing wave, where the run-up best matched the exact tank's."""
    impedance: float = 0.5
    """Of √(g/h): the part of the reach's head that is taken to follow the discharge in a step."""
    smoothing: float = 0.05
    """Of √(h/g): the time over which the rest of that head is smoothed."""
    repayment: float = 0.32
    """Of √(h/g): the time in which the tank is given any impulse that it missed."""
    longest_step: float = 0.4
    steps_per_period: float = 48.0
    """For the exact tank: of √(h/g), and at least."""
    seam_time: float = 0.12
    seam_length: float = 0.7
    """Of √(h/g) and of h: over which a step in the level at the handover is evened out."""
    least_resolution: float = 6.0
    bed_resolution: float = 12.0
    resolution: float = 24.0
    """The exact tank's k_max·h: at least, at most for the bed's sake, and at most for harmonics."""
    cheap_modes: int = 160
    """So few cost little, so a short tank gets them, up to twice that resolution."""
    per_peak: float = 18.0
    """Its k_max over the peak's wavenumber, at most, for the tail of a sea."""
    tightest_tolerance: float = 1e-5
    shallowest: float = 0.6
    """Of H. A case that asks for less is refused."""
    deepest_trough: float = 0.65
    """Of h. A run whose level falls further beside the handover gets a warning."""
    doubtful_kh: float = 1.1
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
    many: int = 4000
    fine_on_land: int = 500
    """Where there would be more than so many, those on land widen after the first few hundred."""
    least_fraction: float = 0.6
    """Of its width, to which a cell may be narrowed to put a face on a wall or a crest."""


class Reading(NamedTuple):
    """What instruments take for water, as fractions of H. They do not change the run."""

    film: float = 1e-3
    """Thinner water reads as dry."""
    tip: float = 0.02
    tip_times_slope: float = 0.003
    """The depth at the water's edge, which is about where a laboratory's wires are set. On a
    steep slope it is less, so that it costs no more height."""
    lowest_bore: float = 0.1
    """A lower or thinner front is not in the table of breaking events."""


SCHEME, FRONTS, HANDOVER, CELLS, READING = Scheme(), Fronts(), Handover(), Cells(), Reading()
