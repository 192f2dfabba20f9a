"""Finds where a polygon's corners lie along the bed of the strip.

The unknowns are the logarithms of the gaps between corners.
"""

import math
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.maps.fixed.polyline import Polyline
from wavetank.maps.fixed.quadrature import graded_rule
from wavetank.maps.fixed.strip import WINDOW, Solution, Strip, whole_period

_FEW_SIDES, _MOST_SIDES = 100, 1000  # for which a full Jacobian is the first choice, and the last
_SMALLEST_GAP = 1e-40  # at the foot of a slot about 28 times as deep as it is wide
_LONGEST_STEP = 6.0
_ITERATIONS = 100
_CONVERGED, _ACCEPTABLE = 2e-12, 1e-9


class Sides(NamedTuple):
    """Integrals along sides, and their gradients with respect to the logarithm of every gap."""

    log_lengths: Reals
    centroids: Reals  # of |F_Z|, as a fraction of the gap
    length_gradients: Reals
    centroid_gradients: Reals


def measure_sides(strip: Strip, count: int) -> Sides:
    """Integrate along the first `count` sides."""
    exponents = strip.exponents
    columns = zip(*(_measure(strip, exponents, side) for side in range(count)), strict=True)
    log_lengths, centroids, length_gradients, centroid_gradients = map(np.array, columns)
    length_gradients -= np.tri(count, strip.gaps.size, -1) * (strip.angles * strip.gaps / np.pi)
    return Sides(
        log_lengths + strip.levels[:count], centroids, length_gradients, centroid_gradients
    )


def _measure(strip: Strip, exponents: Reals, side: int) -> tuple[float, float, Reals, Reals]:
    """One row of `Sides`, as if ℓ were zero where this side starts."""
    gaps, total, gap = strip.gaps, strip.gaps.size, strip.gaps[side]
    before, after = (side - 1) % total, (side + 1) % total
    head, head_weights = graded_rule(gap / 2, min(gaps[before], 2.0), exponents[side])
    tail, tail_weights = graded_rule(gap / 2, min(gaps[after], 2.0), exponents[after])
    from_left, from_right = np.append(head, gap - tail), np.append(gap - head, tail)

    log_stretch = -strip.angles[side] / np.pi * from_left
    own_gradient = 1 + log_stretch
    outward = np.arange(total * math.ceil(WINDOW / gaps.sum()) + 1)
    pulls = []
    for step, first_corner, to_corner in ((-1, side, from_left), (1, after, from_right)):
        passed = (side + step * outward[1:]) % total
        beyond = np.append(0.0, np.cumsum(gaps[passed]))
        seen = np.searchsorted(beyond, WINDOW)
        strengths = exponents[(first_corner + step * outward[:seen]) % total]
        factors = -np.expm1(-(to_corner[:, None] + beyond[:seen]))
        log_stretch += np.log(factors) @ strengths
        # Widening a gap moves every corner beyond it.
        pull = np.cumsum((strengths * (1 / factors - 1))[:, ::-1], axis=1)[:, ::-1]
        own_gradient += pull[:, 0] * to_corner
        pulls.append((passed[: seen - 1], pull[:, 1:]))

    peak = log_stretch.max()
    arc_weights = np.append(head_weights, tail_weights) * np.exp(log_stretch - peak)
    length = arc_weights.sum()
    arc_weights /= length
    centroid = arc_weights @ from_left / gap

    def gradient(weights: Reals) -> Reals:
        result = np.zeros(total)
        result[side] = weights @ own_gradient
        for passed, pull in pulls:
            result += np.bincount(passed, weights @ pull, total) * gaps
        return result

    moments = arc_weights * (from_left / gap - centroid)
    return peak + math.log(length), centroid, gradient(arc_weights), gradient(moments)


def solve_strip(line: Polyline, periodic: bool) -> Solution:
    depths = -line.vertices.imag
    lengths = np.abs(np.diff(line.vertices))
    guess = np.log(np.pi * lengths / np.sqrt(depths[1:] * depths[:-1]))
    solution = None
    if lengths.size > _FEW_SIDES:
        from wavetank.maps.fixed.many_sides import solve_many_sides

        log_gaps, solution = solve_many_sides(line, periodic, guess)
    if solution is None and lengths.size <= _MOST_SIDES:
        log_gaps, solution = _gauss_newton(line, periodic, guess)
    if solution is None:
        raise line.refusal(
            int(np.argmin(log_gaps - np.log(lengths))),
            "lies in a slot that is too narrow to map. Widen it to a twentieth of its length or "
            "more, or fill it in: the water in such a slot hardly moves.",
        )
    return solution


def _gauss_newton(line: Polyline, periodic: bool, log_gaps: Reals) -> tuple[Reals, Solution | None]:
    """Not SciPy's `least_squares`, whose import would add 0.4 s to every run over a polygon."""
    residual, jacobian, solution = _mismatch(line, periodic, log_gaps)
    for _ in range(_ITERATIONS):
        if np.abs(residual).max() < _CONVERGED or log_gaps.min() < math.log(_SMALLEST_GAP):
            break
        normal = jacobian.T @ jacobian + 1e-13 * np.eye(log_gaps.size)
        step = np.linalg.solve(normal, -jacobian.T @ residual)
        step *= min(1.0, _LONGEST_STEP / np.abs(step).max())
        for fraction in 0.5 ** np.arange(1 if np.abs(residual).max() < _ACCEPTABLE else 12):
            trial = _mismatch(line, periodic, log_gaps + fraction * step)
            if np.linalg.norm(trial[0]) < np.linalg.norm(residual):
                break
        else:
            break
        log_gaps = log_gaps + fraction * step
        residual, jacobian, solution = trial
    return log_gaps, solution if np.abs(residual).max() < _ACCEPTABLE else None


def _mismatch(line: Polyline, periodic: bool, log_gaps: Reals) -> tuple[Reals, Reals, Solution]:
    """How far these gaps are from giving the polygon, and the gradient of that."""
    gaps, angles, chords = np.exp(log_gaps), line.angles, np.diff(line.vertices)
    count = gaps.size
    strip = whole_period(gaps, angles, periodic)
    sides = measure_sides(strip, count)

    def tied(gradients: Reals) -> Reals:
        return gradients if periodic else gradients[:, :count] + gradients[:, : count - 1 : -1]

    # The sides must be in proportion; the map's scale is free.
    excess = sides.log_lengths - np.log(np.abs(chords))
    excess_gradients = tied(sides.length_gradients)
    residuals, rows = [excess - excess.mean()], [excess_gradients - excess_gradients.mean(axis=0)]

    # F − Z has the same mean on the bed as on the surface, where it is real. That sets the depth.
    side_means = line.vertices[1:] - sides.centroids * chords
    area = -gaps @ side_means.imag
    area_gradient = (gaps * chords.imag) @ tied(sides.centroid_gradients) - gaps * side_means.imag
    residuals.append(np.log(area / (np.pi * chords.real.sum())))
    rows.append(area_gradient / area)

    if periodic:  # ℓ must come back to where it began, which mirror images see to by themselves
        residuals.append(angles @ gaps / np.pi)
        rows.append(angles * gaps / np.pi)
    return np.hstack(residuals), np.vstack(rows), Solution(strip, side_means)
