"""One non-hydrostatic layer, on Stelling and Duinmeijer's (2003) staggered grid.

    d_t + (du)_x = 0
    u_t + u·u_x + g(d + b)_x = −[(dp)_x + 2p·b_x]/d − c_f·u|u|/d + (ν·d·u_x)_x/d
    w_t + u·w_x = 3p/2d
    d·u_x + 2(w − u·b_x) = 0

The factor 3/2 gives Serre's dispersion. Where the bed steps up, only the water above the sill
moves with a face, which makes a crest pass the discharge of a weir. Each function acts on the first
`wet` cells, in loops that are kept short so that they vectorise. In them, j is the face and the
cell that follow the cell i.
"""

import math

from wavetank.arrays import Reals
from wavetank.compiled.jit import inline, unsigned
from wavetank.parts.shallows.constants import FRONTS, SCHEME
from wavetank.parts.shallows.tables import (
    ACCELERATION,
    BEACH,
    CARRIED,
    CELERITY,
    DEPTH,
    DIAGONAL,
    DISCHARGE,
    DISPERSION,
    DRAG,
    FALL,
    FLUX,
    LANDWARD_LEDGE,
    LANDWARD_NAPPE,
    LANDWARD_OPENING,
    LOWER,
    MOBILITY,
    NEARNESS,
    PRESSURE,
    PUSH,
    RISE,
    RISING,
    SEAWARD_LEDGE,
    SEAWARD_NAPPE,
    SEAWARD_OPENING,
    SLOPE,
    SPAN,
    SPEED,
    SPILLING,
    UNKNOWN,
    UPPER,
    WIDTH,
)


@inline
def _smaller(a: float, b: float) -> float:
    """The one nearer zero, or zero if they differ in sign."""
    return max(min(a, b), 0.0) + min(max(a, b), 0.0)


@inline
def _half_slopes(seaward: Reals, landward: Reals, slopes: Reals, wet: int) -> None:
    """The changes over half a cell, with van Leer's (1977) monotonised central limiter. A cell may
    show each of its neighbours another value."""
    for i in range(1, wet + 2):
        behind, ahead = seaward[i] - landward[i - 1], seaward[i + 1] - landward[i]
        slopes[i] = _smaller(_smaller(behind, ahead), (behind + ahead) / 4)


@inline
def survey(bed: Reals, water: Reals, work: Reals, wet: int, gravity: float) -> float:
    """Set what follows from the depths alone. Gives the most steps that a cell needs a second."""
    depth, speed, quickest = water[DEPTH], water[SPEED], 0.0
    for i in range(1, wet + 2):
        work[CELERITY, i] = math.sqrt(gravity * depth[i])
        work[SEAWARD_OPENING, i] = max(depth[i] - bed[SEAWARD_LEDGE, i], 0.0)
        work[LANDWARD_OPENING, i] = max(depth[i] - bed[LANDWARD_LEDGE, i], 0.0)
    for i in range(1, wet + 1):
        fastest = max(abs(speed[i]), abs(speed[i + 1]))
        needed = fastest / SCHEME.flow_courant + work[CELERITY, i] / SCHEME.wave_courant
        quickest = max(quickest, needed / bed[WIDTH, i])
    return quickest


@inline
def carry_rising(bed: Reals, water: Reals, work: Reals, wet: int, step: float, dry: float) -> None:
    """Advect w."""
    rising, discharge, carried = water[RISING], water[DISCHARGE], work[CARRIED]
    rising[0], carried[1] = rising[1], rising[1]
    _half_slopes(rising, rising, work[SLOPE], wet)
    for i in range(1, wet + 1):
        j = unsigned(i + 1)
        behind, ahead = rising[i] + work[SLOPE, i], rising[j] - work[SLOPE, j]
        carried[j] = behind if discharge[j] > 0 else ahead
    for i in range(1, wet + 1):
        out = discharge[i + 1] * (carried[i + 1] - rising[i])
        out -= discharge[i] * (carried[i] - rising[i])
        passing = step * (abs(discharge[i]) + abs(discharge[i + 1]))
        rising[i] -= step * out / max(max(water[DEPTH, i], dry) * bed[WIDTH, i], passing)


@inline
def accelerate(
    bed: Reals,
    water: Reals,
    work: Reals,
    wet: int,
    steps: tuple[float, float],
    gravity: float,
    dry: float,
    laminar: tuple[float, float],
) -> float:
    """Gravity, advection and friction. Gives the energy that friction takes.

    `steps` are this one's length, and how far the speeds lag the depths. `laminar` has the bed's
    stress over the speed, and the rate at which the side walls slow the water.
    """
    (step, lag), speed, rate, lost = steps, water[SPEED], water[ACCELERATION], 0.0
    before, after, mobility = work[LANDWARD_OPENING], work[SEAWARD_OPENING], work[MOBILITY]
    flux, carried, slope = work[FLUX], work[CARRIED], work[SLOPE]
    mass, pushed = work[DIAGONAL], work[UNKNOWN]
    speed[0] = 2 * speed[1] - speed[2]
    for i in range(1, wet + 2):
        flux[i] = (water[DISCHARGE, i] + water[DISCHARGE, i + 1]) / 2
    _half_slopes(speed, speed, slope, wet)
    for i in range(1, wet + 1):
        behind, ahead = speed[i] + slope[i], speed[i + 1] - slope[i + 1]
        carried[i] = (behind if flux[i] > 0 else ahead) + lag * _smaller(rate[i], rate[i + 1])
    carried[wet + 1] = speed[wet + 1]
    for i in range(1, wet + 1):
        j = unsigned(i + 1)
        held = before[i] * bed[WIDTH, i] + after[j] * bed[WIDTH, j]
        mass[j] = max(held / 2, dry * bed[SPAN, j])
    for i in range(1, wet + 1):  # water below the sill does not press on the face
        j = unsigned(i + 1)
        seaward = max(before[i], after[j] * bed[SEAWARD_NAPPE, j])
        landward = max(after[j], before[i] * bed[LANDWARD_NAPPE, j])
        pushed[j] = step * gravity * (bed[FALL, j] + seaward - landward) / bed[SPAN, j]
    for i in range(1, wet + 1):
        j = unsigned(i + 1)
        out = flux[j] * (carried[j] - speed[j]) - flux[i] * (carried[i] - speed[j])
        passing = step * (abs(flux[j]) + abs(flux[i]))
        pushed[j] += speed[j] - step * out / max(mass[j], passing)
    for i in range(1, wet + 1):
        j = unsigned(i + 1)
        seaward, landward = before[i], after[j]
        mobility[j] = (1.0 if (seaward if pushed[j] > 0 else landward) > dry else 0.0) / mass[j]
    for i in range(1, wet + 1):
        j = unsigned(i + 1)
        stress = bed[DRAG, j] * abs(speed[j]) + laminar[0]
        slowing = stress * bed[SPAN, j] * mobility[j] + laminar[1]
        speed[j] = pushed[j] * (1.0 if mobility[j] else 0.0) / (1 + step * slowing)
        lost += mass[j] * slowing * speed[j] ** 2
    return step * lost


@inline
def _solve(work: Reals, count: int) -> float:
    """The tridiagonal system, eliminated from the land. Gives 1 over the first row's pivot."""
    lower, unknown, ratio, value, inverse = work[LOWER], work[UNKNOWN], 0.0, 0.0, 1.0
    for i in range(count, 0, -1):
        inverse = 1 / (work[DIAGONAL, i] - work[UPPER, i] * ratio)
        ratio, value = lower[i] * inverse, (unknown[i] - work[UPPER, i] * value) * inverse
        lower[i], unknown[i] = ratio, value
    for i in range(2, count + 1):
        unknown[i] = value = unknown[i] - lower[i] * value
    return inverse


@inline
def diffuse(bed: Reals, water: Reals, work: Reals, wet: int, step: float) -> float:
    """The viscosity of breakers and of damping beaches. Gives the energy that the beaches take.

    A beach's pressure, its strength times ∂d/∂t, is a viscosity of its strength times the depth.
    """
    speed, stiffness, total, lost = water[SPEED], work[FLUX], 0.0, 0.0
    for i in range(1, wet + 1):
        bell = (work[NEARNESS, i] * (2 - work[NEARNESS, i])) ** 2
        breaker = FRONTS.viscosity * bed[SPILLING, i] * work[CELERITY, i] * bell
        closing = max(speed[i] - speed[i + 1], 0.0)
        shock = FRONTS.shock_viscosity[0] * work[CELERITY, i] + FRONTS.shock_viscosity[1] * closing
        breaker += shock * bell * bed[WIDTH, i] / max(water[DEPTH, i], 1e-30)
        opening = min(work[SEAWARD_OPENING, i], work[LANDWARD_OPENING, i])
        work[CARRIED, i] = step * water[DEPTH, i] * opening / bed[WIDTH, i]
        stiffness[i] = (breaker + bed[BEACH, i]) * work[CARRIED, i]
        total += stiffness[i]
    if not total:
        return 0.0
    stiffness[0] = stiffness[wet + 1] = 0.0
    for j in range(1, wet + 2):
        work[LOWER, j] = -stiffness[j - 1] * work[MOBILITY, j]
        work[UPPER, j] = -stiffness[j] * work[MOBILITY, j]
        work[DIAGONAL, j], work[UNKNOWN, j] = 1 - work[LOWER, j] - work[UPPER, j], speed[j]
    _solve(work, wet + 1)
    for i in range(1, wet + 1):
        speed[i + 1] = work[UNKNOWN, i + 1]
        lost += bed[BEACH, i] * work[CARRIED, i] * (work[UNKNOWN, i + 1] - work[UNKNOWN, i]) ** 2
    return lost


@inline
def _pressed(opening: float, thinness: float) -> float:
    """The force of a unit mean pressure on the top of a column. It falls to 0 as a parabola."""
    fraction = opening * thinness
    return opening * fraction * (3 - fraction) / 2


@inline
def project(bed: Reals, water: Reals, work: Reals, wet: int, step: float, dry: float) -> float:
    """Find the pressure that makes u and w agree. Gives how much the first cell's would rise for
    each unit of acceleration at the handover."""
    speed, rising, depth, mobility = water[SPEED], water[RISING], water[DEPTH], work[MOBILITY]
    # How a cell's two faces enter its constraint, and how its pressure pushes on them.
    landward, seaward, impulse = work[FLUX], work[CARRIED], work[UNKNOWN]
    on_landward, on_seaward = work[SLOPE], work[PUSH]
    on_landward[0] = on_seaward[wet + 1] = 0.0
    for i in range(1, wet + 1):
        scale = water[DISPERSION, i] * (1.0 if depth[i] > dry else 0.0)
        landward[i] = scale * (work[LANDWARD_OPENING, i] - bed[RISE, i])
        seaward[i] = -scale * (work[SEAWARD_OPENING, i] + bed[RISE, i])
    for i in range(1, wet + 1):
        scale, thinness = (
            water[DISPERSION, i] * (1.0 if depth[i] > dry else 0.0),
            1 / max(depth[i], dry),
        )
        on_landward[i] = scale * (_pressed(work[LANDWARD_OPENING, i], thinness) - bed[RISE, i])
        on_seaward[i] = -scale * (_pressed(work[SEAWARD_OPENING, i], thinness) + bed[RISE, i])
        rising[i] *= 1.0 if scale else 0.0
    for i in range(1, wet + 1):
        work[LOWER, i] = seaward[i] * on_landward[i - 1] * mobility[i]
        work[UPPER, i] = landward[i] * on_seaward[i + 1] * mobility[i + 1]
    for i in range(1, wet + 1):
        along = max(landward[i] * on_landward[i], 0.0) * mobility[i + 1]
        along += max(seaward[i] * on_seaward[i], 0.0) * mobility[i]
        work[DIAGONAL, i] = along + 3 * bed[WIDTH, i] / max(depth[i], dry)
    for i in range(1, wet + 1):
        spreading = landward[i] * speed[i + 1] + seaward[i] * speed[i]
        impulse[i] = -spreading - 2 * bed[WIDTH, i] * rising[i]
    inverse = _solve(work, wet)
    impulse[wet + 1] = 0.0
    for i in range(1, wet + 1):
        push = on_landward[i] * impulse[i] + on_seaward[i + 1] * impulse[i + 1]
        speed[i + 1] += push * mobility[i + 1]
    for i in range(1, wet + 1):
        rising[i] += 1.5 * impulse[i] / max(depth[i], dry)
        water[PRESSURE, i] = water[DISPERSION, i] * impulse[i] / step
    return -seaward[1] * inverse


@inline
def find_discharges(bed: Reals, water: Reals, work: Reals, wet: int, step: float) -> None:
    """With the depth on each face as it will be halfway through the step."""
    depth, speed, discharge, filling = water[DEPTH], water[SPEED], water[DISCHARGE], work[FLUX]
    slope, filling[wet + 1], work[SEAWARD_OPENING, wet + 2] = work[SLOPE], 0.0, 0.0
    work[LANDWARD_OPENING, 0] = depth[0] = 2 * depth[1] - depth[2]
    for i in range(1, wet + 1):
        filling[i] = (discharge[i] - discharge[i + 1]) / bed[WIDTH, i]
    _half_slopes(work[SEAWARD_OPENING], work[LANDWARD_OPENING], slope, wet)
    for i in range(1, wet + 1):
        j = unsigned(i + 1)
        before, after = work[LANDWARD_OPENING, i], work[SEAWARD_OPENING, j]
        behind, ahead, is_landward = slope[i], -slope[j], speed[j] > 0
        opening = before if is_landward else after
        gain = (behind if is_landward else ahead) + step / 2 * _smaller(filling[i], filling[j])
        discharge[j] = speed[j] * (opening + min(max(gain, -opening), opening))
    for i in range(1, wet + 1):  # no face takes more than half of a cell, so none can be overdrawn
        j = unsigned(i + 1)
        most, least = depth[i] * bed[WIDTH, i], -depth[j] * bed[WIDTH, j]
        discharge[j] = min(max(discharge[j], least / (2 * step)), most / (2 * step))
