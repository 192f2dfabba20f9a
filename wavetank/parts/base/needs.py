"""What parts ask of the numerical method. The defaults meet the strictest of their needs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from typing import Any


def _need(default: Any, strictest: Callable[..., Any]) -> Any:
    return field(default=default, metadata={"strictest": strictest})


@dataclass(frozen=True)
class Needs:
    """Resolutions are k_max times the local depth."""

    k_max: float = _need(0.0, max)
    """The least, in the strip (1/m)."""
    resolution_at_left: float = _need(0.0, max)
    """For making waves. It is relaxed if they are to break on the bed."""
    most_for_harmonics: float = _need(math.inf, min)
    """The resolution that is worth spending on the waves' harmonics."""
    most_for_bed: float = _need(math.inf, min)
    """Likewise on the bed's mark on the surface."""
    most_per_peak: float = _need(math.inf, min)
    """k_max over the peak's wavenumber, that is worth spending on the tail of a spectrum."""
    linear_grid: bool = _need(False, max)
    """The grid must be no finer than low waves would have."""
    keeps_grid: bool = _need(False, max)
    """A search for an accuracy may not try a coarser one."""

    taper: bool = _need(False, max)
    """It puts a kink in the surface, which a spectrum with a sharp edge would spread."""
    damping_scale: float = _need(1.0, max)
    """A factor on the wavenumber that sets the rate of modal damping."""
    contact: bool = _need(False, max)
    """It may draw a wall back from the water."""
    least_depth: float = _need(math.inf, min)
    """To which it brings the bed."""
    film: float = _need(0.0, max)
    """The depth of a film that it expects, in place of the usual one."""
    lid: float = _need(0.0, max)
    """How far above still water it maps dry land."""
    wandering_nodes: bool = _need(False, max)
    """It drags the nodes far from their places in still water."""
    columns: int = _need(0, max)
    """The fewest that a field needs by default, to show the water that it holds."""
    drag: float = _need(0.0, max)
    """The bed's coefficient, if the case gives none."""

    explicit_steps: bool = _need(False, max)
    """It rules out the exponential scheme."""
    forces_waves: bool = _need(False, max)
    """The exponential scheme then pays over an uneven bed too."""
    tightest_tolerance: float = _need(0.0, max)
    """It leaves so much error on any grid that a tighter one is wasted."""
    safe_tolerance: float = _need(math.inf, min)
    """The loosest at which the steps' own noise will not end the run."""
    wave_size: float = _need(0.0, max)
    """The RMS elevation against which errors are weighed, until the waves are larger (m)."""


def strictest(needs: Iterable[Needs]) -> Needs:
    needs = [Needs(), *needs]
    chosen = (f.metadata["strictest"](getattr(n, f.name) for n in needs) for f in fields(Needs))
    return Needs(*chosen)
