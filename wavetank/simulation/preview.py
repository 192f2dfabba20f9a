"""Says what a plan would run."""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.setup.findings import WaveSource
from wavetank.setup.plan import Plan
from wavetank.waves.paddles import FlapFace
from wavetank.waves.theory import Water

_MOST_GAUGES = 12


def describe(plan: Plan) -> Iterator[tuple[str, str]]:
    settings, bed, grid = plan.case.settings, plan.bed, plan.grid
    geometry = settings.geometry
    depths = f"{bed.shallowest:.4g}" + (f" to {bed.deepest:.4g}" * (bed.deepest > bed.shallowest))
    extent = f"x = {geometry.start:g} to {geometry.end:g} m, {depths} m deep"
    yield "tank", f"{geometry.kind}, {extent}, {geometry.ends}"
    if motion := bed.motion:
        text = (
            f"moves by up to {motion.travel:.3g} m; its least depth is {motion.least.depth:.4g} m"
        )
        yield "bed", text
    if paddle := plan.paddle:
        most = paddle.extremes
        text = f"largest stroke {most.stroke:.3g} m, speed {most.speed:.3g} m/s"
        if isinstance(paddle.face, FlapFace):
            text += f", angle {paddle.face.angle(most.stroke):.3g} deg"
        yield "paddle", f"{paddle.settings.kind}, {paddle.settings.motion.kind}: {text}"
    for waves in plan.sources:
        yield "waves", _waves(waves, settings.physics.current)
    yield from _reflections(plan)
    model = settings.numerics.model + (
        f" of order {settings.numerics.order}" * (settings.numerics.model == "hos")
    )
    yield "grid", f"{grid.modes} modes on {grid.size} nodes, k_max {grid.k_max:.3g} 1/m, {model}"
    yield "time", f"{plan.start_time:g} to {plan.end_time:g} s"


def _waves(waves: WaveSource, current: float) -> str:
    depth, length = waves.water.depth, math.tau / waves.k
    if not waves.periodic:
        return f"about {waves.height:.3g} m high, H/h {waves.height / depth:.3g}"
    height, period = ("Hs", "peak period") if waves.irregular else ("height", "period")
    periods = " and ".join(f"{each:.3g} s" for each in waves.passing_periods(current))
    if current:
        periods += (
            f" at a fixed point ({waves.passing_periods(0)[0]:.3g} s moving with the current)"
        )
    return (
        f"{height} {waves.height:.3g} m, {period} {periods}, "
        f"wavelength {length:.3g} m; "
        f"steepness H/L {waves.height / length:.3g} (kH/2 {waves.k * waves.height / 2:.3g}), "
        f"kh {waves.k * depth:.3g}, Ursell number {waves.ursell:.3g}"
    )


def _reflections(plan: Plan) -> Iterator[tuple[str, str]]:
    """When the paddle's waves, at their peak period's group speed, pass each gauge and return."""
    settings = plan.case.settings
    if not (plan.paddle and settings.output.gauges):
        return
    waves, geometry = plan.paddle.design.waves, settings.geometry
    edges = np.linspace(geometry.start, geometry.end, 401)
    depths = np.array([plan.bed.depth(x) for x in (edges[1:] + edges[:-1]) / 2])
    water = Water(depths, plan.fluid.gravity, plan.fluid.tension)
    speed = water.group_speed(water.wavenumber(math.tau / waves.period))
    travel = np.append(0, np.cumsum(np.diff(edges) / speed))
    places = settings.output.gauges.places
    for x in places[:: math.ceil(len(places) / _MOST_GAUGES)]:
        there = np.interp(x, edges, travel)
        arrive, back = plan.start_time + there, plan.start_time + 2 * travel[-1] - there
        late = ", after the run" if back > plan.end_time else ""
        text = f"waves arrive at {arrive:.4g} s, reflections from the far end at {back:.4g} s"
        yield "gauge", f"x = {x:.4g} m: {text}{late}"
