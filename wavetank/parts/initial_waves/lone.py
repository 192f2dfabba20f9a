"""Initial waves that stand at one place: a solitary wave, or a packet."""

import math

import numpy as np

from wavetank.case import initial as keys
from wavetank.parts.initial_waves.context import DIRECTIONS, Made, MakeWaves, StartContext, exactly
from wavetank.waves import steady
from wavetank.waves import surfaces as shapes
from wavetank.waves.source import WaveSource
from wavetank.waves.surfaces import Surface
from wavetank.waves.theory import HIGHEST_SOLITARY, Water, solitary_width


def _water_at(context: StartContext, position: float) -> Water:
    if problem := context.geometry.outside(position):
        raise context.refusal("position", f"{problem} Move the wave, or lengthen the tank.")
    if context.bed.depth(position) <= 0:
        raise context.refusal("position", f"{position:g} m is on dry land. Move the wave offshore.")
    return context.water_at(position)


def _in_tank(
    context: StartContext, surface: Surface, initial: keys.Solitary | keys.Packet
) -> Surface:
    geometry, (first, last) = context.geometry, context.bed.wet_span
    gap = min(initial.position - first, last - initial.position)
    gap = geometry.length / 2 if geometry.periodic else gap
    edge = np.abs(surface.shape(np.linspace(gap, 1.5 * gap, 64))[0]).max()
    if edge > 0.02 * initial.height:
        context.warn(
            "position",
            f"the wave is still {edge:.2g} m high at the tank's end, so it will not start cleanly. "
            "Move it, or lengthen the tank.",
        )
    surface = surface.repeated(geometry.length) if geometry.periodic else Surface(surface.shape)
    return surface.placed(initial.position, DIRECTIONS[initial.direction])


def solitary(context: StartContext, initial: keys.Solitary) -> MakeWaves:
    water, height = _water_at(context, initial.position), initial.height
    if height > (allowed := steady.STEEPEST * HIGHEST_SOLITARY * water.depth):
        raise context.refusal(
            "height",
            f"{height:g} m is too high: a solitary wave in {water.depth:g} m of water breaks at "
            f"{HIGHEST_SOLITARY * water.depth:.3g} m. Keep the height under {allowed:.3g} m.",
        )
    waves = WaveSource(height, solitary_width(height, water.depth), water, periodic=False)
    context.warn_of_tension(waves.k)

    def make(context: StartContext) -> Made:
        wave = steady.solitary_wave(height, water)
        return Made(_in_tank(context, shapes.exact_wave(wave), initial), exactly(waves, wave))

    return make


def packet(context: StartContext, initial: keys.Packet) -> MakeWaves:
    water = _water_at(context, initial.position)
    k = float(water.wavenumber(math.tau / initial.period))
    if initial.height > (limit := water.highest_wave_of_period(initial.period)):
        raise context.refusal(
            "height",
            f"{initial.height:g} m is too steep for a {initial.period:g} s wave in "
            f"{water.depth:g} m of water, which breaks at about {limit:.2g} m. "
            "Lower the height or lengthen the period.",
        )
    length = context.geometry.length
    if not 1e-3 < k * initial.width < 1e5 or initial.width > 10 * length:
        message = f"{initial.width:g} m is out of all scale with the waves or the tank."
        raise context.refusal("width", f"{message} Give the envelope's width in metres.")

    def make(context: StartContext) -> Made:
        surface = shapes.packet(initial.height, k, initial.width, water)
        ways = (DIRECTIONS[initial.direction],)
        waves = WaveSource(initial.height, k, water, 4 * (k + 3 / initial.width), directions=ways)
        return Made(_in_tank(context, surface, initial), waves)

    return make
