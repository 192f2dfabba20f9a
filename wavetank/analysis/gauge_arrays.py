"""Which gauges stand close enough together to tell incident waves from reflected ones."""

from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Indices, Reals

WIDEST = 2.0
"""In wavelengths. Further than this, waves of some steepness do not keep their height and phase."""
_GAPS = 0.5, 1.0  # wavelengths between neighbours: the usual, and failing that, the most
_MOST_GAUGES = 32
_WELL_SPACED = 0.6  # the `alikeness` of a condition number of 2


def alikeness(k: Reals, x: Reals) -> Reals:
    """From 0 to 1, where the gauges see waves in the two directions exactly alike."""
    return np.abs(np.exp(2j * np.outer(k, x)).mean(axis=1))


def find_arrays(x: Reals, gauges: Sequence[int], wavelength: float) -> list[list[int]]:
    """The arrays among gauges in one depth, from left to right.

    If three or more form none, they are given as one, which is wider than `WIDEST`.
    """
    ordered = np.array(sorted(gauges, key=x.__getitem__), dtype=np.intp)
    for gap in _GAPS:
        breaks = np.flatnonzero(np.diff(x[ordered]) > gap * wavelength) + 1
        if groups := [group for group in np.split(ordered, breaks) if _enough(x[group])]:
            return [_thinned(group[_best_stretch(x[group] / wavelength)]) for group in groups]
    return [_thinned(ordered)] if _enough(x[ordered]) else []


def find_pairs(x: Reals, gauges: Sequence[int], wavelength: float) -> list[list[int]]:
    """Neighbours within half a wavelength, for Goda and Suzuki's method."""
    ordered = np.array(sorted(gauges, key=x.__getitem__), dtype=np.intp)
    ordered = ordered[np.unique(x[ordered], return_index=True)[1]]
    breaks = np.flatnonzero(np.diff(x[ordered]) > _GAPS[0] * wavelength) + 1
    return [group.tolist() for group in np.split(ordered, breaks) if group.size == 2]


def arrays_among(x: Reals, stretches: Sequence[tuple[Sequence[int], float]]) -> list[list[int]]:
    """`stretches` holds the gauges in each depth, and the wavelength there.

    Pairs have no misfit to be judged by, so they serve only where no three gauges stand together.
    """
    arrays = [
        (array, length) for gauges, length in stretches for array in find_arrays(x, gauges, length)
    ]
    pairs = [pair for gauges, length in stretches for pair in find_pairs(x, gauges, length)]
    if pairs and all(np.ptp(x[array]) > WIDEST * length for array, length in arrays):
        return pairs
    return [array for array, _ in arrays]


def too_far_apart(wavelength: float) -> str:
    return (
        "Two gauges must be 0.05 to 0.45 of a wavelength apart, which here is "
        f"{0.05 * wavelength:.3g} to {0.45 * wavelength:.3g} m. Or else use three."
    )


def _enough(x: Reals) -> bool:
    return np.unique(x).size >= 3


def _best_stretch(places: Reals) -> slice:
    """Of a long line of gauges, in wavelengths: short, well spaced, and far from what ends it."""
    if np.ptp(places) <= WIDEST / 2:
        return slice(None)
    sums = np.append(0, np.cumsum(np.exp(4j * np.pi * places)))
    distinct = np.cumsum(np.diff(places, prepend=places[0]) > 0)
    for reach in WIDEST / 8, WIDEST / 4, WIDEST / 2:
        first = np.searchsorted(places, places - reach)
        stop = np.searchsorted(places, places + reach, "right")
        alike = np.abs(sums[stop] - sums[first]) / (stop - first)
        alike[distinct[stop - 1] - distinct[first] < 2] = np.inf
        if alike.min() <= _WELL_SPACED:
            break
    good = np.flatnonzero(alike <= max(alike.min(), _WELL_SPACED))
    centre = good[np.abs(places[good] - (places[0] + places[-1]) / 2).argmin()]
    return slice(first[centre], stop[centre])


def _thinned(gauges: Indices) -> list[int]:
    kept = np.linspace(0, gauges.size - 1, min(gauges.size, _MOST_GAUGES))
    return gauges[kept.round().astype(int)].tolist()
