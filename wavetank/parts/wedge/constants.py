"""The wedge's constants.

Those with no source are empirical, and fitted to no measurement. `scripts/random_flumes.py
--beaches` checks a change.
"""

from typing import NamedTuple


class WedgeConstants(NamedTuple):
    """Of its equation of motion."""

    film: float = 0.5
    """Of the cut-off: the depth under which water is held as a film."""
    stretch: float = 1.25
    """The most that it is taken to lengthen behind a film, or shorten at a bore."""
    reach: float = 6.0
    """In cut-offs: the water that counts as near the wall."""
    buffer_frequency: float = 2.0
    """Of √(g/cut-off), at the ends of its ramp."""
    most_thrust: float = 0.5
    """Of g, over the thrust at rest."""
    most_ram: float = 3.0
    """Of g, from the water that closes on the wall."""
    drag: float = 0.003
    """The default c_f, which is that of a smooth bed."""


class SwashConstants(NamedTuple):
    """Of its guards. d is the depth at the wall or the cut-off, whichever is more."""

    viscosity: float = 0.5
    """Of d√(gd)."""
    half_width: float = 6.0
    """Of d."""
    closing: float = 6.0
    """Of the speed at which water closes on the wall, which is added to √(gd)."""
    squaring: float = 8.0
    """Of the closing speed over √(g·cut-off): by how much the film is thickened."""
    eddy: float = 0.25
    """Of the cut-off."""
    damped_depth: float = 0.25
    """Modal damping's wavenumber is raised by this, times the strip's depth over the cut-off."""
    least_damping: float = 0.5
    """The e-folds of the last mode in each step."""
    lowest_foot: float = -2.0
    highest_foot: float = 0.65
    """Of the lid's height. When the wall's foot leaves this range, the lid is raised."""
    lid_growth: float = 1.8


class SizingConstants(NamedTuple):
    """Of its default size and grid. H is the waves' height as they reach the shore."""

    cutoff: float = 1 / 7
    """Of H. The run-up is then within 2 % of Synolakis' law."""
    finest_cutoff: float = 0.02
    """Of the depth from which the waves are reflected."""
    coarsest_cutoff: float = 0.1
    """Of the greatest depth."""
    breaker_index: float = 0.8
    """H over the depth, at which waves stop shoaling. McCowan's (1894) limit is 0.78."""
    gentle_index: float = 0.2
    """Higher waves break, at least in the backwash."""
    least_slope: float = 2e-3
    """A gentler bed is a berm, which must not lie under the wedge."""
    usable: float = 0.8
    """The fraction of the slope's depth, and of the tank's length, that it may take."""
    lone_swash: float = 3.0
    flood: float = 10.0
    """Of Hunt's swash: how far a lone wave goes, and how far water spreads over level land."""
    lid: float = 2.0
    lone_lid: float = 4.0
    """Of H."""
    lowest_lid: float = 8.0
    """Of the cut-off."""
    resolution: float = 12.0
    surf_resolution: float = 32.0
    film_resolution: float = 7.0
    """k_max times the local depth: in still water, at most for harmonics, and in a film."""
    fewest_modes: int = 256


WEDGE, SWASH, SIZING = WedgeConstants(), SwashConstants(), SizingConstants()
