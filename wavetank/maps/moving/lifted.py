"""What all moving beds share: a map that lifts its grid with the bed, marched through time.

The strip keeps its depth and the walls stay put, so no node sweeps through the water. Time is cut
into spans, each as long as one Chebyshev series can follow. Every span is found from the one before
it alone, so the map at a time does not depend on what has been asked for, or in what order.
"""

import math
from abc import abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import W_T, BedMap, MapError, table_of
from wavetank.maps.moving.chebyshev import DEGREE, TO_SERIES, nodes
from wavetank.maps.moving.panel import Panel, least_depth, on_bed, wavenumbers

_TOLERANCE = 1e-7  # of the distance that the bed moves in a span
_NOISE, _JUMP = 1e-11, 1e-4  # of the depth
# Lengths of spans, as multiples of the time scale.
_SHORTEST, _SHORTEST_RETRY, _LONGEST = 1e-6, 1 / 64, 16
_OUTLINE_POINTS = 2048
_PANELS_KEPT = 2


class Shapes(NamedTuple):
    """The amplitudes of F at several times, and the most by which they miss the bed, in metres."""

    amplitudes: Complexes
    misfit: float


class _Span(NamedTuple):
    """Enough to rebuild a panel. A bed at rest has had its shape since `start`."""

    start: float
    shape: Complexes
    moves: bool


class LiftedBed(BedMap):
    """A bed that has `shape` until `t_start`, and is at rest again after `t_end`.

    Its velocity may jump at `kinks`. `time_scale` is about the time in which its motion changes.
    """

    def __init__(
        self,
        start: float,
        length: float,
        depth: float,
        periodic: bool,
        shape: Complexes,
        t_start: float,
        t_end: float,
        kinks: Sequence[float],
        time_scale: float,
    ) -> None:
        super().__init__(start, length, depth, periodic)
        self._t_end, self._time_scale = t_end, time_scale
        self._kinks = sorted([*kinks, t_end])
        self._spans, self._ends = [_Span(t_start, shape, moves=False)], [t_start]
        self._last_shape, self._stride = shape, time_scale
        self._panels: dict[tuple[float, bool], Panel] = {}
        self._select(t_start)

    @abstractmethod
    def shapes(self, times: Reals, first: Complexes) -> Shapes:
        """The map at each time, given its shape at the first. Raises MapError if there is none."""

    def stays_still(self, since: float, times: Reals) -> bool:
        """Whether the bed is known to be, at all these times, where it was at `since`."""
        return False

    def evaluate(self, t: float, points: Reals) -> None:
        self._panel_at(t).evaluate(t, points)

    def potential(self, t: float, where: Complexes) -> Reals:
        points = table_of(where)
        if self.bed_moves(t):
            self._panel_at(t).evaluate(t, points, potential=True)
        return points[W_T]

    def outline(self, t: float) -> Complexes:
        count = _OUTLINE_POINTS * (1 if self.periodic else 2)
        shape = self._panel_at(t).shape(t)
        folded = np.pad(shape, (0, -shape.size % count)).reshape(-1, count).sum(axis=0)
        offsets = np.resize(np.fft.ifft(folded, norm="forward"), _OUTLINE_POINTS + 1)
        return self.start + np.linspace(0, self.length, offsets.size) - 1j * self.depth + offsets

    def basin_area(self, t: float) -> float:
        shape = self._panel_at(t).shape(t)
        swell = wavenumbers(shape, self.period) @ np.abs(shape) ** 2 / 2
        return float(self.length * (self.depth - shape[0].imag + swell))

    def next_kink(self, t: float) -> float:
        """The end of the span. Even between kinks, the velocity has a tiny jump there."""
        self._reach(math.nextafter(t, math.inf))
        return self._ends[bisect_right(self._ends, t)]

    def bed_moves(self, t: float) -> bool:
        self._reach(t)
        return self._spans[bisect_left(self._ends, t)].moves

    def _panel_at(self, t: float) -> Panel:
        if not self._after < t <= self._until:
            self._select(t)
        return self._panel

    def _select(self, t: float) -> None:
        self._reach(t)
        index = bisect_left(self._ends, t)
        span, end = self._spans[index], self._ends[index]
        panel = self._panels.pop((span.start, span.moves), None)
        if panel is None:
            shapes = span.shape[None]
            if span.moves:
                shapes = self.shapes(nodes(span.start, end), span.shape).amplitudes
            panel = Panel(self, span.start, end, shapes)
        self._keep(span, panel)
        self._panel = panel
        self._after, self._until = self._ends[index - 1] if index else -math.inf, end

    def _keep(self, span: _Span, panel: Panel) -> None:
        self._panels[span.start, span.moves] = panel
        while len(self._panels) > _PANELS_KEPT:
            del self._panels[next(iter(self._panels))]

    def _reach(self, t: float) -> None:
        while self._ends[-1] < t:
            span, end = self._next_span()
            self._spans.append(span)
            self._ends.append(end)

    def _next_span(self) -> tuple[_Span, float]:
        start, last = self._ends[-1], self._spans[-1]
        at_rest = _Span(start, self._last_shape, moves=False) if last.moves else last
        if start >= self._t_end:
            return at_rest, math.inf
        shortest = max(_SHORTEST * self._time_scale, 1e4 * math.ulp(start))
        kink = self._kinks[bisect_right(self._kinks, start)]
        stride = max(self._stride, shortest)
        end = kink if kink < start + 1.25 * stride else start + stride  # leaves no sliver
        while not self.stays_still(at_rest.start, times := nodes(start, end)):
            try:
                shapes = self.shapes(times, self._last_shape)
            except MapError as error:  # which may lie beyond the end of the run
                if end - start < _SHORTEST_RETRY * self._time_scale:
                    raise MapError(f"by t = {end:.4g} s, {error}") from None
            else:
                if growth := self._growth(shapes, start, last_chance=end - start < 2 * shortest):
                    span = _Span(start, self._last_shape, moves=True)
                    self._keep(span, Panel(self, start, end, shapes.amplitudes))
                    self._last_shape = shapes.amplitudes[-1].copy()
                    self._stride = min(growth * stride, _LONGEST * self._time_scale)
                    return span, end
            stride = (end - start) / 2
            end = start + stride
        self._stride = min(2 * stride, _LONGEST * self._time_scale)
        return at_rest, end

    def _growth(self, shapes: Shapes, start: float, last_chance: bool) -> float:
        """How much longer the next span may be than this one, or zero if this one is too long."""
        series = TO_SERIES @ (shapes.amplitudes - shapes.amplitudes[0])
        sizes = np.abs(on_bed(series)).max(axis=1)
        motion, tail = sizes.max(), sizes[-2:].max()
        allowed = _TOLERANCE * motion + _NOISE * self.depth
        if tail <= allowed:
            return min(2.0, 0.9 * (allowed / (tail + 1e-300)) ** (1 / DEGREE))
        if last_chance:
            if motion > _JUMP * self.depth:
                raise MapError(f"the bed jumps at t = {start:.4g} s. Give its motion some time.")
            return 2.0
        # A kink that travels along the bed ticks as it passes each node, however short the span.
        # That will do if it is no worse than the fit, and is hardly felt above the bed.
        height = least_depth(shapes.amplitudes[[0, -1]], self.depth) / 4
        felt = np.abs(
            on_bed(series[-2:] * np.exp(-height * wavenumbers(series, self.period)))
        ).max()
        stalled = tail > sizes[-7:-5].max() / 30
        harmless = tail < 10 * shapes.misfit and felt < allowed + shapes.misfit / 50
        return 1.1 if stalled and harmless else 0.0
