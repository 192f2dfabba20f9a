"""Marches a reach through one step of the exact tank, with the very volume that passed."""

import math

from wavetank.arrays import Indices, Reals
from wavetank.compiled.jit import inline, kernel
from wavetank.parts.shallows.constants import HANDOVER, SCHEME
from wavetank.parts.shallows.fronts import fade_dispersion, mark_fronts
from wavetank.parts.shallows.scheme import (
    accelerate,
    carry_rising,
    diffuse,
    find_discharges,
    project,
    survey,
)
from wavetank.parts.shallows.tables import (
    ACCELERATION,
    DEPTH,
    DISCHARGE,
    ENERGY,
    FLOOR,
    GIVEN,
    HEAD,
    HEAD_RATE,
    IMPULSE,
    INERTIA,
    INFLOW,
    INLET,
    LANDWARD_LEDGE,
    LAST_STEP,
    LOST,
    MOBILITY,
    OLD_SPEED,
    PIPE,
    PRESSURE,
    RECEIVED,
    RISING,
    SEAM,
    SEAWARD_LEDGE,
    SECTIONS,
    SPARE_COLUMNS,
    SPEED,
    STILL_DEPTH,
    SUMP,
    TO_BEACHES,
    TO_BREAKING,
    TO_FAR_END,
    TO_FRICTION,
    WATERLINE,
    WIDTH,
)

Physics = tuple[float, float, float, float, float, float]
"""Gravity, the still depth at the handover, the depth of a dry cell, the two laminar terms, and the
speed of the waves at an absorbing wall, or 0 if there is none."""
Inflow = tuple[float, float, float, float]
"""The exact tank's step, and at its end the volume that has passed, the discharge and the level."""

_THINNEST = 0.05  # of the still depth: the least that the inflow is taken to be spread over
_COLLAPSE = 1e-4  # of the longest step


@kernel
def march(
    bed: Reals,
    water: Reals,
    ledger: Reals,
    work: Reals,
    sections: Indices,
    physics: Physics,
    inflow: Inflow,
    duration: float,
) -> bool:
    """For this much of the exact tank's step. Says whether the steps stayed of a useful length."""
    (gravity, still, dry, _, _, absorbed), (whole, volume, discharge, level) = physics, inflow
    time_scale, named, has_fronts = math.sqrt(still / gravity), _named_losses(ledger), False
    impedance, longest = HANDOVER.impedance / time_scale, SCHEME.longest_step * time_scale
    # The volume that has passed is the cubic with the right rate at each end of the step.
    first, rate, mean = ledger[RECEIVED], ledger[INFLOW], (volume - ledger[RECEIVED]) / whole
    square, cube = (
        (3 * mean - 2 * rate - discharge) / whole,
        (rate + discharge - 2 * mean) / whole**2,
    )
    rise = (level - ledger[WATERLINE]) / whole
    t, given, wet = 0.0, 0.0, bed.shape[1] - SPARE_COLUMNS
    while t < duration:
        wet = _wet_cells(water, wet, dry)
        if absorbed:
            water[DEPTH, -2] = water[DEPTH, -3]
        step = min(1 / survey(bed, water, work, wet, gravity), longest)
        if not step > _COLLAPSE * longest:
            return False
        count = math.ceil((duration - t) / step)
        step = (duration - t) / count
        t = t + step if count > 1 else duration
        owed = first + t * (rate + t * (square + t * cube)) - ledger[RECEIVED]
        entering = max(owed, -water[DEPTH, 1] * bed[WIDTH, 1] / 2) / step

        kick, passing = (ledger[LAST_STEP] + step) / 2, (water[DISCHARGE, 1] + entering) / 2
        has_fronts |= mark_fronts(bed, water, work, wet, dry)
        inertia = _kick(bed, water, ledger, work, wet, physics, entering, step)
        head = _head(bed, water, 1, gravity) + bed[WIDTH, 1] / 2 * water[ACCELERATION, 1]
        given += kick * passing * head
        ledger[IMPULSE] += kick * head
        ledger[INERTIA] = inertia + bed[WIDTH, 1] / 2
        head -= ledger[INERTIA] * water[ACCELERATION, 1] + impedance * passing
        _track(ledger, head, HANDOVER.smoothing * time_scale)

        find_discharges(bed, water, work, wet, step)
        water[DISCHARGE, 1] = entering
        _drift(bed, water, ledger, wet, step, 2 * step / (SCHEME.pumping_time * time_scale))
        _close_seam(
            bed, water, ledger[WATERLINE] + rise * t, step / (HANDOVER.seam_time * time_scale)
        )
        ledger[TO_FAR_END] += step * water[DISCHARGE, wet + 1] * _head(bed, water, wet, gravity)
        for section in range(sections.size):
            ledger[SECTIONS + section] += step * water[DISCHARGE, sections[section]]
    ledger[WATERLINE] += rise * duration
    ledger[INFLOW] = rate + duration * (2 * square + 3 * duration * cube)
    energy = _energy(bed, water, ledger[LAST_STEP] / 2, gravity)
    lost = given - (energy - ledger[ENERGY])
    if has_fronts:  # a bore loses what its jump in momentum leaves over
        ledger[TO_BREAKING] += lost - (_named_losses(ledger) - named)
    ledger[GIVEN] += given
    ledger[LOST], ledger[ENERGY] = ledger[LOST] + lost, energy
    return math.isfinite(energy)


@kernel
def start(bed: Reals, water: Reals, ledger: Reals, work: Reals, physics: Physics) -> None:
    """Turn the gradient of the surface's potential, in SPEED, into the mean flow under it."""
    (gravity, still, dry), wet = physics[:3], bed.shape[1] - SPARE_COLUMNS
    survey(bed, water, work, wet, gravity)
    mark_fronts(bed, water, work, wet, dry)
    accelerate(bed, water, work, wet, (0.0, 0.0), gravity, dry, (0.0, 0.0))
    inertia = project(bed, water, work, wet, math.inf, dry)
    find_discharges(bed, water, work, wet, 1e-9 * math.sqrt(still / gravity))
    ledger[INFLOW] = water[DISCHARGE, 1] = water[SPEED, 1] * water[DEPTH, 1]
    impedance = HANDOVER.impedance * math.sqrt(gravity / still)
    ledger[HEAD] = _head(bed, water, 1, gravity) - impedance * ledger[INFLOW]
    ledger[WATERLINE] = bed[FLOOR, 1] + water[DEPTH, 1]
    ledger[INERTIA] = inertia + bed[WIDTH, 1] / 2
    ledger[ENERGY] = _energy(bed, water, 0.0, gravity)


@inline
def _track(ledger: Reals, head: float, smoothing: float) -> None:
    """A critically damped alpha-beta filter. The head jumps whenever a front gains a cell."""
    step = ledger[LAST_STEP]
    foreseen, gain = ledger[HEAD] + step * ledger[HEAD_RATE], step / (step + smoothing)
    ledger[HEAD] = foreseen + gain * (2 - gain) * (head - foreseen)
    ledger[HEAD_RATE] += gain / (step + smoothing) * (head - foreseen)


@inline
def _named_losses(ledger: Reals) -> float:
    return ledger[TO_FRICTION] + ledger[TO_BEACHES] + ledger[TO_FAR_END]


@inline
def _wet_cells(water: Reals, before: int, dry: float) -> int:
    """Up to the last that has water or is beside it. The water gains a cell a step at most."""
    cells = water.shape[1] - SPARE_COLUMNS
    wet = min(before + 1, cells)
    while wet > 2 and water[DEPTH, wet - 1] <= dry and water[DEPTH, wet] <= dry:
        if water[SPEED, wet] or water[DISCHARGE, wet] or water[ACCELERATION, wet]:
            break
        wet -= 1
    return min(wet + 1, cells)


@inline
def _kick(
    bed: Reals,
    water: Reals,
    ledger: Reals,
    work: Reals,
    wet: int,
    physics: Physics,
    entering: float,
    step: float,
) -> float:
    """Bring the speeds from the middle of the last step to that of the next."""
    gravity, still, dry, on_bed, on_sides, absorbed = physics
    depth, speed, lag = water[DEPTH], water[SPEED], ledger[LAST_STEP] / 2
    kick = lag + step / 2
    for j in range(1, wet + 2):
        work[OLD_SPEED, j] = speed[j]
    fade_dispersion(bed, water, work, wet, kick)
    carry_rising(bed, water, work, wet, kick, dry)
    ledger[TO_FRICTION] += accelerate(
        bed, water, work, wet, (kick, lag), gravity, dry, (on_bed, on_sides)
    )
    filling = (water[DISCHARGE, 1] - water[DISCHARGE, 2]) / bed[WIDTH, 1]
    at_handover = 1.5 * depth[1] - 0.5 * depth[2] + filling * step / 2
    speed[1] = entering / max(at_handover, depth[1] / 2, _THINNEST * still)
    if absorbed and wet == bed.shape[1] - SPARE_COLUMNS:
        speed[wet + 1] = absorbed * (1 - bed[STILL_DEPTH, wet] / max(depth[wet], dry))
        work[MOBILITY, wet + 1] = 0.0
    ledger[TO_BEACHES] += diffuse(bed, water, work, wet, kick)
    inertia = project(bed, water, work, wet, kick, dry)
    for j in range(1, wet + 2):
        water[ACCELERATION, j] = (speed[j] - work[OLD_SPEED, j]) / kick
    return inertia


@inline
def _head(bed: Reals, water: Reals, i: int, gravity: float) -> float:
    """p/ρ + gy + |u|²/2 in a cell, as a mean over the depth."""
    speed = (water[SPEED, i] + water[SPEED, i + 1]) / 2
    # Past the critical speed, a cell that drained would draw still more water out.
    kinetic = min(speed**2 / 2 + 2 / 3 * water[RISING, i] ** 2, gravity * water[DEPTH, i] / 2)
    return gravity * (bed[FLOOR, i] + water[DEPTH, i]) + water[PRESSURE, i] + kinetic


@inline
def _drift(bed: Reals, water: Reals, ledger: Reals, wet: int, step: float, pumped: float) -> None:
    """Move the water. A fraction of what has left is `pumped` on, in two smoothing stages."""
    discharge, returned, drawn = water[DISCHARGE], 0.0, pumped * ledger[SUMP]
    for i in range(1, wet + 1):
        poured = pumped * ledger[PIPE] * bed[INLET, i]
        gain = step * (discharge[i] - discharge[i + 1]) / bed[WIDTH, i] + poured
        water[DEPTH, i] = max(water[DEPTH, i] + gain, 0.0)
        returned += poured * bed[WIDTH, i]
    ledger[RECEIVED] += step * discharge[1]
    ledger[SUMP] += step * discharge[wet + 1] - drawn
    ledger[PIPE] += drawn - returned
    ledger[LAST_STEP] = step


@inline
def _close_seam(bed: Reals, water: Reals, level: float, fraction: float) -> None:
    """Serre's shortest waves cannot travel, so a step at the handover would stay there."""
    first, second = bed[FLOOR, 1] + water[DEPTH, 1], bed[FLOOR, 2] + water[DEPTH, 2]
    rise, count = fraction * (level - 1.5 * first + 0.5 * second), 0
    while bed[SEAM, count + 1]:
        count += 1
        if bed[SEAM, count] * rise < -water[DEPTH, count] / 2:
            return
    for i in range(1, count + 1):
        water[DEPTH, i] += bed[SEAM, i] * rise


@inline
def _energy(bed: Reals, water: Reals, lag: float, gravity: float) -> float:
    """Over that of still water."""
    total = 0.0
    for i in range(1, bed.shape[1] - SPARE_COLUMNS + 1):
        depth, still = water[DEPTH, i], bed[STILL_DEPTH, i]
        behind = water[SPEED, i] + lag * water[ACCELERATION, i]
        ahead = water[SPEED, i + 1] + lag * water[ACCELERATION, i + 1]
        kinetic = max(depth - bed[SEAWARD_LEDGE, i], 0.0) * behind**2 / 4
        kinetic += max(depth - bed[LANDWARD_LEDGE, i], 0.0) * ahead**2 / 4
        rising = water[RISING, i] + lag * 1.5 * water[PRESSURE, i] / (depth or math.inf)
        lifted = gravity * (depth - still) * (bed[FLOOR, i] + (depth + still) / 2)
        total += bed[WIDTH, i] * (kinetic + 2 / 3 * depth * rising**2 + lifted)
    return total
