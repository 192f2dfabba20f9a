"""The stretch of bed over which a shoreline moves."""

from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Complexes, Reals


class Ramp:
    """`vertices` run landward, and `way` is 1 if that is to the right.

    A place on it is a distance landward along the bed, from where still water is `cutoff` deep.
    """

    def __init__(self, vertices: Complexes, cutoff: float) -> None:
        self.cutoff, self.way = cutoff, float(np.sign((vertices[-1] - vertices[0]).real))
        along = np.append(0, np.cumsum(np.abs(np.diff(vertices))))
        dry = int((vertices.imag >= 0).argmax())
        deep = int(np.flatnonzero(vertices.imag[:dry] <= -cutoff)[-1])
        foot = np.interp(-cutoff, vertices.imag[deep : deep + 2], along[deep : deep + 2])
        edge = np.interp(0, vertices.imag[dry - 1 : dry + 1], along[dry - 1 : dry + 1])
        self.wedge = float(edge - foot)
        """The length of the still water that is shallower than the cut-off."""
        self.lowest, self.highest = float(-foot), float(along[-1] - foot)
        # Level beyond the last point, where the water meets a wall.
        self.along = np.append(along, 2 * along[-1]) - foot
        self.vertices = np.append(vertices, vertices[-1] + self.way * along[-1])

    def at(self, distance: float) -> complex:
        return complex(np.interp(distance, self.along, self.vertices))

    def distances(self, x: Reals) -> Reals:
        return np.interp(self.way * x, self.way * self.vertices.real, self.along)

    def heights(self, x: Reals) -> Reals:
        return np.interp(self.way * x, self.way * self.vertices.real, self.vertices.imag)

    def between(self, start: float, end: float) -> Complexes:
        """The bed from one distance to another."""
        inner = self.vertices[(self.along > min(start, end)) & (self.along < max(start, end))]
        return np.concatenate(
            [[self.at(start)], inner[:: 1 if end > start else -1], [self.at(end)]]
        )

    def within(self, low: float, high: float) -> tuple[float, float]:
        """How far the bed goes, each way from the cut-off, before it leaves these heights."""
        ends = [self.lowest, self.highest]
        heights = self.vertices.imag
        if (under := np.flatnonzero((heights < low) & (self.along < 0))).size:
            side = slice(under[-1], under[-1] + 2)
            ends[0] = float(np.interp(low, heights[side], self.along[side]))
        if (over := np.flatnonzero(heights > high)).size:
            side = slice(over[0] - 1, over[0] + 1)
            ends[1] = float(np.interp(high, heights[side], self.along[side]))
        return ends[0], ends[1]


Ramps = Sequence[Ramp | None]
"""On the left and on the right."""


def area_and_moment(line: Complexes) -> tuple[float, float]:
    """∫y dx and ∫y²/2 dx, along straight sides."""
    run, before, after = np.diff(line.real), line.imag[:-1], line.imag[1:]
    squares = before**2 + before * after + after**2
    return float(run @ (before + after)) / 2, float(run @ squares) / 6
