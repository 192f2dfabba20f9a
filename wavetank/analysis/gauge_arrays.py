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
