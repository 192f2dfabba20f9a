"""The load on a stretch of the bed.

In a fixed bed's strip, z = g(s), the flow along the bed is smooth, and all that is singular at a
corner is in g. With p/ρ = −Φ_t − |Φ_s|²/2|g′|², each of a row of short cells takes

    force/ρ = i·Φ_t·Δz + i·|Φ_s|²/2 · conj ∫ ds/g′

The last integral is found once, on an arch through the water. As in Blasius' theorem, that includes
the suction at the tip of a plate.
"""

import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.maps.fixed.bed import TabulatedBed
from wavetank.maps.tank import Tank
from wavetank.solver.flow import Flow, FlowValues
from wavetank.solver.snapshot import Snapshot
from wavetank.spectral.grid import fast_size

_CELLS_PER_DEPTH, _MOST_CELLS = 48, 20_000
_COLUMNS_PER_DEPTH, _FEWEST, _MOST_COLUMNS = 32, 256, 2**15
_PIECES = 8
_MARGIN = 1e-9  # of the tank's length, so that a face at the very end of the stretch is in it
# Takahasi and Mori's double exponential rule, which does not mind a corner at either end.
_LEVELS = np.linspace(-2.6, 2.6, 27)
_ABSCISSAE = 1 / (1 + np.exp(-np.pi * np.sinh(_LEVELS)))
_WEIGHTS = np.pi * np.cosh(_LEVELS) * _ABSCISSAE * (1 - _ABSCISSAE) * (_LEVELS[1] - _LEVELS[0])


class _Cells(NamedTuple):
    """Pairs of rows hold each cell's two ends."""

    along: Reals
    places: Complexes
    suction: Complexes
    """∫ ds/g′"""
    turning: Reals
    """Re ∫ (z − about) ds/g′"""
    sides: tuple[Complexes, Indices]
    """Short, straight pieces, and the cell of each. A cell in a nook may hold many corners."""


class BedLoad:
    def __init__(self, span: tuple[float, float], about: complex) -> None:
        self._span, self._about = span, about
        self._tank: Tank | None = None

    def read(self, now: Snapshot) -> tuple[complex, float]:
        """Force and moment, over the density."""
        flow = copy.copy(now.flow)
        if flow.tank is not self._tank:
            self._tank, (self._strip, bed) = flow.tank, flow.tank.split()
            self._cells = self._divide(bed) if isinstance(bed, TabulatedBed) else None
        if self._cells is None:
            return self._on_a_smooth_bed(_along_bed(flow), flow)
        flow.tank, flow.pose = self._strip, replace(flow.pose, frame=0j)
        return self._on_cells(self._cells, _along_bed(flow), now)

    def _on_a_smooth_bed(self, bed: FlowValues, flow: Flow) -> tuple[complex, float]:
        z, head = bed.z, bed.dynamic_pressure / flow.fluid.density
        if flow.tank.periodic:  # the nodes may have slid past the ends
            z = np.concatenate([z[:-1] - flow.tank.length, z[:-1], z + flow.tank.length])
            head = np.concatenate([head[:-1], head[:-1], head])
        low, high = np.interp(self._span, np.maximum.accumulate(z.real), np.arange(z.size))
        kept = np.concatenate([[low], np.arange(int(low) + 1, high), [high]])
        places, heads = (
            np.interp(kept, np.arange(z.size), z),
            np.interp(kept, np.arange(z.size), head),
        )
        return self._sum((heads[1:] + heads[:-1]) / 2, np.array([places[:-1], places[1:]]))

    def _sum(self, head: Reals, places: Complexes) -> tuple[complex, float]:
        arms = np.abs(places - self._about) ** 2 / 2
        return complex(-1j * head @ (places[1] - places[0])), float(head @ (arms[0] - arms[1]))

    def _on_cells(self, cells: _Cells, bed: FlowValues, now: Snapshot) -> tuple[complex, float]:
        equations, along, middles = now.equations, bed.z.real, cells.places.mean(axis=0)
        tank, fluid, centres = equations.tank, equations.fluid, cells.along.mean(axis=0)
        period = tank.length if tank.periodic else None
        kinetic = np.abs(bed.velocity) ** 2 / 2
        head, kinetic = (
            np.interp(centres, along, values, period=period)
            for values in (bed.dynamic_pressure / fluid.density + kinetic, kinetic)
        )
        wet = np.ones(centres.size)
        if any(tank.moving_walls):
            inside = cells.along.clip(along[0], along[-1])
            wet = (inside[1] - inside[0]) / (cells.along[1] - cells.along[0])
            level = sum(end.level_over(equations, middles) for end in now.model.ends)
            head = wet * head + (1 - wet) * (fluid.gravity * level)
            head, kinetic = head - fluid.gravity * np.maximum(middles.imag, 0), wet * kinetic
        force, moment = self._sum(head, cells.places)
        if frame := equations.pose.frame:
            sides, owners = cells.sides
            inertia = -wet[owners] * (frame.conjugate() * (sides.mean(axis=0) - tank.middle)).real
            force, moment = np.add((force, moment), self._sum(inertia, sides))
        return force + complex(1j * kinetic @ cells.suction.conj()), float(
            moment.real + kinetic @ cells.turning
        )

    def _divide(self, bed: TabulatedBed) -> _Cells:
        along = self._cell_ends(bed)
        places = bed.exact(along.ravel().astype(complex) - 1j * bed.depth)[0].reshape(along.shape)
        widths = (along[1] - along[0])[:, None]
        arch = (
            along[0, :, None] + widths * _ABSCISSAE * (1 + 1j * (1 - _ABSCISSAE)) - 1j * bed.depth
        )
        z, slope = (each.reshape(arch.shape) for each in bed.exact(arch.ravel()))
        steps = widths * _WEIGHTS * (1 + 1j * (1 - 2 * _ABSCISSAE)) / slope
        turning = ((z - self._about) * steps).real.sum(axis=1)
        return _Cells(along, places, steps.sum(axis=1), turning, _straight_sides(bed, along))

    def _cell_ends(self, bed: TabulatedBed) -> Reals:
        """Under an overhang the stretch may be in several pieces."""
        (first, last), margin = bed.extent, _MARGIN * bed.length
        if bed.periodic:  # the bed's image is not quite in line with the ends
            first, last = first - bed.length / 2, last + bed.length / 2
        low, high = self._span[0] - margin, self._span[1] + margin

        def x_at(along: Reals) -> Reals:
            return bed.exact(along.astype(complex) - 1j * bed.depth)[0].real

        stations = np.union1d(np.linspace(first, last, 2049), bed.corners.clip(first, last))
        x, cuts = x_at(stations), [np.array([first, last])]
        for limit in (low, high):
            before = np.flatnonzero((x[:-1] < limit) != (x[1:] < limit))
            left, right = stations[before], stations[before + 1]
            for _ in range(50 if before.size else 0):
                middle = (left + right) / 2
                same = (x_at(middle) < limit) == (x[before] < limit)
                left, right = np.where(same, middle, left), np.where(same, right, middle)
            cuts.append(left)
        ends = np.unique(np.concatenate(cuts))
        pieces = np.array([ends[:-1], ends[1:]])
        middles = x_at(pieces.mean(axis=0))
        pieces = pieces[:, (low <= middles) & (middles <= high)]
        width = max(bed.depth / _CELLS_PER_DEPTH, np.diff(pieces, axis=0).sum() / _MOST_CELLS)
        edges = [np.linspace(a, b, int((b - a) / width) + 2) for a, b in pieces.T]
        return np.hstack([np.empty((2, 0)), *([each[:-1], each[1:]] for each in edges)])


def _straight_sides(bed: TabulatedBed, along: Reals) -> tuple[Complexes, Indices]:
    cuts = np.union1d(along, bed.corners)
    owners = np.searchsorted(along[0], cuts[:-1], side="right") - 1
    kept = (owners >= 0) & (cuts[1:] <= np.append(along[1], 0)[owners])
    z = bed.exact(cuts.astype(complex) - 1j * bed.depth)[0]
    points = np.linspace(z[:-1][kept], z[1:][kept], _PIECES + 1)
    return np.array([points[:-1].ravel(), points[1:].ravel()]), np.tile(owners[kept], _PIECES)


def _along_bed(flow: Flow) -> FlowValues:
    cells = min(
        max(_COLUMNS_PER_DEPTH * flow.tank.length / flow.tank.depth, _FEWEST), _MOST_COLUMNS
    )
    return FlowValues._make(row[0] for row in flow.on_mesh(np.zeros(1), fast_size(cells) + 1))
