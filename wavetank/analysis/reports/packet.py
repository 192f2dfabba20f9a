"""The reflection coefficient of a wave packet, from the energy that stays on its own side."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.reports.saved_run import SavedRun, rows_between, thinned, time_at
from wavetank.analysis.reports.travel import beach_edges, level_until
from wavetank.arrays import Reals
from wavetank.results.description import Packet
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


def packet_reflection(saved: SavedRun) -> PacketReflection | None:
    """None unless the run starts with a packet that has a change of depth, or a beach, ahead."""
    packet, way = saved.tank.forcing.packet, saved.tank.forcing.way
    if not (packet and saved.has("surface")):
        return None
    if (boundary := _obstacle(saved, packet, way)) is None:
        return None
    surface = saved.records("surface")
    interval = saved.tank.intervals["surface"]
    horizon = _horizon(saved, packet, way, boundary, interval)
    rows = thinned(rows_between(surface, saved.tank.start_time, horizon), _MOST_FRAMES)
    times = np.array([time_at(surface, row) for row in rows])
    energy = np.array([_squared_elevation(surface, row, boundary, way) for row in rows])
    energy /= energy[0] or math.nan

    # Potential energy pulses where waves meet their reflection, so average over two periods.
    frames_per_period = packet.period / (interval * rows.step)
    half = min(round(frames_per_period), (len(rows) - 1) // 2)
    window = np.hanning(2 * half + 3)[1:-1]
    filtered = np.sqrt(np.convolve(energy, window / window.sum(), "valid"))
    lowest = int(filtered.argmin())
    earlier = filtered[max(lowest - max(half, 1), 0)]
    falling = earlier > (1 + _STILL_FALLING) * filtered[lowest] + 1e-4
    if (lowest == filtered.size - 1 and falling) or filtered[lowest] > 0.99:
        remedy = "Lengthen time.duration."
        if horizon < time_at(surface, -1):
            remedy = "Its reflection leaves too soon: lengthen the tank behind the packet."
        saved.warn(
            f"the packet had not cleared x = {boundary:g} m by {times[-1]:.4g} s, so its "
            f"reflection coefficient is too high. {remedy}"
        )
    coefficient, time = float(filtered[lowest]), float(times[lowest + half])
    return PacketReflection(coefficient, time, boundary, times, np.sqrt(energy))


def _beach_edges(saved: SavedRun, x: float, way: int) -> list[float]:
    ahead = (edge for edge in beach_edges(saved.tank) if way * (edge - x) > 0)
    return sorted(ahead, key=lambda edge: way * edge)


def _obstacle(saved: SavedRun, packet: Packet, way: int) -> float | None:
    change = level_until(saved.tank.bed, packet.position, way)
    ahead = _beach_edges(saved, packet.position, way)[:1] + ([] if change is None else [change])
    return min(ahead, key=lambda x: way * x, default=None)


def _horizon(saved: SavedRun, packet: Packet, way: int, boundary: float, interval: float) -> float:
    """When the reflection itself starts to be lost: to a beach, or over the boundary again."""
    tank = saved.tank
    behind = _beach_edges(saved, packet.position, -way)
    room = abs(boundary - (behind[0] if behind else tank.start if way > 0 else tank.end))
    if not (behind or tank.periodic) and interval * _FRAMES_PER_PERIOD <= packet.period:
        room *= 2
    deep = tank.water(tank.bed.depth(packet.position))
    k = float(deep.wavenumber(math.tau / packet.period))
    fastest = float(deep.group_speed(max(k - 2 / packet.width, k / 4)))
    distance = abs(boundary - packet.position) + room - _HALF_LENGTH * packet.width
    return tank.start_time + max(distance, 0) / fastest


def _squared_elevation(surface: Records, row: int, boundary: float, way: int) -> float:
    x, y = surface.read("x", row), surface.read("y", row)
    behind = way * (boundary - x) / np.abs(np.gradient(x)) + 0.5
    return float(np.sum(y**2 * np.gradient(x) * behind.clip(0, 1)))
