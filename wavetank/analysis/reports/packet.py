"""The reflection coefficient of a wave packet, from the energy that stays on its own side."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import speed_on, wavenumber_on
from wavetank.analysis.reports.saved_run import SavedRun, rows_between, thinned, time_at
from wavetank.analysis.reports.travel import beach_edges, current_at, level_until
from wavetank.arrays import Reals
from wavetank.results.description import Description, Packet
from wavetank.results.reader import Records

_MOST_FRAMES = 20_000
_HALF_LENGTH = 2.5  # of the width; beyond this lies 0.02 % of the energy
_FRAMES_PER_PERIOD = 5  # enough to average out the pulsing of a standing wave
_STILL_FALLING = 0.02


class PacketReflection(NamedTuple):
    coefficient: float
    time: float
    """When the filtered minimum was reached."""
    boundary: float
    times: Reals
    history: Reals
    """C_r(t), unfiltered."""


class _Speeds(NamedTuple):
    """Over the ground, of the packet's energy and of its reflection's."""

    going: float
    coming: float
    """NaN if a current blocks it."""
    fastest_going: float
    fastest_coming: float
    reflected_length: float


class _Lowest(NamedTuple):
    coefficient: float
    row: int
    has_cleared: bool


def packet_reflection(saved: SavedRun) -> PacketReflection | None:
    """None unless the run starts with a packet that has a change of depth, or a beach, ahead."""
    tank, packet, way = saved.tank, saved.tank.forcing.packet, saved.tank.forcing.way
    if not (packet and saved.has("surface")):
        return None
    if (boundary := _obstacle(saved, packet, way)) is None:
        return None
    if (speeds := _speeds(tank, packet, way)).going <= 0:
        saved.warn(
            f"the current carries the packet away from x = {boundary:g} m, so it has no reflection "
            "coefficient. Lengthen its period."
        )
        return None
    surface, interval = saved.records("surface"), tank.intervals["surface"]
    rear, is_lost = _rear(saved, packet, way)
    front = max(abs(boundary - packet.position) - _HALF_LENGTH * packet.width, 0)
    arrival, room = tank.start_time + front / speeds.fastest_going, abs(boundary - rear)

    # The search ends when the reflection starts to be lost: behind, or over the boundary again.
    horizon = arrival + room / speeds.fastest_coming
    if not is_lost and interval * _FRAMES_PER_PERIOD <= packet.period:
        horizon += room / speeds.fastest_going
    last = time_at(surface, -1)
    rows = thinned(rows_between(surface, tank.start_time, np.fmin(horizon, last)), _MOST_FRAMES)
    energy = np.array([_squared_elevation(tank, surface, row, boundary, way) for row in rows])
    whole = energy[0] or math.nan
    lowest = _lowest(energy / whole, packet.period / (interval * rows.step))
    if not lowest.has_cleared and is_lost and horizon < last:
        rows = thinned(range(surface.n_frames), _MOST_FRAMES)
        energy = _with_what_left(saved, rows, boundary, rear, speeds, arrival)
        lowest = _lowest(energy / whole, packet.period / (interval * rows.step))
        horizon = last
    times = np.array([time_at(surface, row) for row in rows])
    if not lowest.has_cleared:
        remedy = "Lengthen time.duration."
        if horizon < last:
            remedy = "Its reflection leaves too soon: lengthen the tank behind the packet."
        saved.warn(
            f"the packet had not cleared x = {boundary:g} m by {times[-1]:.4g} s, so its "
            f"reflection coefficient is too high. {remedy}"
        )
    # A current stretches or squeezes the reflection, which changes its integral but not its height.
    to_height = math.sqrt(speeds.going / speeds.coming) if speeds.coming > 0 else 1.0
    coefficient, history = to_height * lowest.coefficient, to_height * np.sqrt(energy / whole)
    return PacketReflection(coefficient, float(times[lowest.row]), boundary, times, history)


def _lowest(energy: Reals, frames_per_period: float) -> _Lowest:
    """Potential energy pulses where waves meet their reflection, so average over two periods."""
    half = min(round(frames_per_period), (energy.size - 1) // 2)
    window = np.hanning(2 * half + 3)[1:-1]
    filtered = np.sqrt(np.convolve(energy, window / window.sum(), "valid"))
    lowest = int(filtered.argmin())
    earlier = filtered[max(lowest - max(half, 1), 0)]
    falling = earlier > (1 + _STILL_FALLING) * filtered[lowest] + 1e-4
    is_there = (lowest == filtered.size - 1 and falling) or filtered[lowest] > 0.99
    return _Lowest(float(filtered[lowest]), lowest + half, not is_there)


def _with_what_left(
    saved: SavedRun, rows: range, boundary: float, rear: float, speeds: _Speeds, arrival: float
) -> Reals:
    """The energy on the packet's side, and that of the reflection which has gone out behind.

    The rear edge is blurred over a wavelength, so that the flux through it does not pulse.
    """
    tank, surface, way = saved.tank, saved.records("surface"), saved.tank.forcing.way
    room = abs(boundary - rear)
    blur = min(speeds.reflected_length, room / 2)
    first_back = arrival + (room - blur) / speeds.fastest_coming
    step = speeds.coming * tank.intervals["surface"] * rows.step
    within, leaving = np.zeros((2, len(rows)))
    for at, row in enumerate(rows):
        x, squares = _squares(tank, surface, row, boundary, way)
        inside = way * (x - rear) / blur
        within[at] = squares @ inside.clip(0, 1)
        if time_at(surface, row) > first_back:
            leaving[at] = step / blur * squares[(inside > 0) & (inside < 1)].sum()
    return within + leaving.cumsum() - leaving / 2


def _beach_edges(saved: SavedRun, x: float, way: int) -> list[float]:
    ahead = (edge for edge in beach_edges(saved.tank) if way * (edge - x) > 0)
    return sorted(ahead, key=lambda edge: way * edge)


def _obstacle(saved: SavedRun, packet: Packet, way: int) -> float | None:
    change = level_until(saved.tank.bed, packet.position, way)
    ahead = _beach_edges(saved, packet.position, way)[:1] + ([] if change is None else [change])
    return min(ahead, key=lambda x: way * x, default=None)


def _rear(saved: SavedRun, packet: Packet, way: int) -> tuple[float, bool]:
    """Where the packet's side ends behind it, and whether waves that get there are lost."""
    tank = saved.tank
    if behind := _beach_edges(saved, packet.position, -way):
        return behind[0], True
    is_lost = not tank.at_end("left" if way > 0 else "right").reflects
    return tank.start if way > 0 else tank.end, is_lost


def _speeds(tank: Description, packet: Packet, way: int) -> _Speeds:
    """The packet's period is the one seen from the moving water, and its reflection's is not."""
    water = tank.water(tank.bed.depth(packet.position))
    current = way * float(current_at(tank, packet.position))
    peak = float(water.wavenumber(math.tau / packet.period))
    k = np.array([peak, max(peak - 2 / packet.width, peak / 4)])
    omega = np.abs(water.frequency(k) + k * current)
    going, coming = water.group_speed(k) + current, speed_on(water, -current, omega)
    length = math.tau / float(wavenumber_on(water, -current, omega[0]))
    return _Speeds(going[0], coming[0], going[1], coming[1], length)


def _squared_elevation(
    tank: Description, surface: Records, row: int, boundary: float, way: int
) -> float:
    return float(_squares(tank, surface, row, boundary, way)[1].sum())


def _squares(
    tank: Description, surface: Records, row: int, boundary: float, way: int
) -> tuple[Reals, Reals]:
    """The nodes, and what each adds to the integral of η² on the packet's side."""
    x, y = surface.read("x", row), surface.read("y", row)
    widths = np.gradient(x) * (way * (boundary - x) / np.abs(np.gradient(x)) + 0.5).clip(0, 1)
    if tank.current:  # it stands lower where it is faster, and so higher elsewhere
        y = y - np.median(y[widths > 0])
    return x, y**2 * widths
