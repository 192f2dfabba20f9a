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
    if bed.has_shore:
        depths = f"up to {bed.deepest:.4g}"
    extent = f"x = {geometry.start:g} to {geometry.end:g} m, {depths} m deep"
    yield "tank", f"{geometry.kind}, {extent}, {geometry.ends}"
    for x in (x for x in bed.shores if x is not None):
        yield (
            "shore",
            f"at x = {x:.4g} m, with the water cut off at a depth of {bed.shallowest:g} m",
        )
    yield from _shaking(plan)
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
        if paddle.travel:
            text += f"; absorbing may take it up to {paddle.travel:.3g} m"
        yield "paddle", f"{paddle.settings.kind}, {paddle.settings.motion.kind}: {text}"
    for waves in plan.sources:
        if not (plan.shaking and waves in plan.shaking.sources):
            yield "waves", _waves(waves, settings.physics.current)
    if (walls := settings.damping.absorbing_walls) != "none":
        yield "walls", f"{'both absorb' if walls == 'both' else f'the {walls} one absorbs'} waves"
    yield from _reflections(plan)
    model = settings.numerics.model + (
        f" of order {settings.numerics.order}" * (settings.numerics.model == "hos")
    )
    yield "grid", f"{grid.modes} modes on {grid.size} nodes, k_max {grid.k_max:.3g} 1/m, {model}"
    if accuracy := settings.numerics.accuracy:
        trials = "Trial runs will change the grid to meet it, so the cost may be many times more."
        yield "accuracy", f"{accuracy:g}. {trials}"
    yield "time", f"{plan.start_time:g} to {plan.end_time:g} s"


def _shaking(plan: Plan) -> Iterator[tuple[str, str]]:
    if not (shaking := plan.shaking):
        return
    for way, motion in (("sway", shaking.sway), ("heave", shaking.heave)):
        if motion:
            most = motion.extremes(plan.start_time, plan.end_time)
            share = most.acceleration / plan.fluid.gravity
            yield way, f"by up to {most.stroke:.3g} m, and {share:.3g} g"
    (first, last), water = plan.bed.wet_span, shaking.sources[0].water
    if plan.bed.shallowest == plan.bed.deepest and not plan.tank.periodic:
        periods = math.tau / water.frequency(np.arange(1, 4) * np.pi / (last - first))
        yield "sloshing", "natural periods {:.4g}, {:.4g} and {:.4g} s".format(*periods)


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
    waves, start, edges = (
        plan.paddle.design.waves,
        plan.start_time,
        np.linspace(*plan.bed.wet_span, 401),
    )
    if not waves.periodic:  # a lone crest leaves when the paddle is at its fastest
        times = np.linspace(start, plan.end_time, 2049)
        start = times[plan.paddle.design.motion.sample(times)[1].argmax()]
    depths = np.array([plan.bed.depth(x) for x in (edges[1:] + edges[:-1]) / 2])
    water = Water(depths, plan.fluid.gravity, plan.fluid.tension)
    speed = water.group_speed(water.wavenumber(math.tau / waves.period))
    travel = np.append(0, np.cumsum(np.diff(edges) / speed))
    places = settings.output.gauges.places
    for x in places[:: math.ceil(len(places) / _MOST_GAUGES)]:
        if x > edges[-1] and plan.bed.has_shore:
            yield "gauge", f"x = {x:.4g} m: on dry land, {-plan.bed.depth(x):.3g} m above the water"
            continue
        there = np.interp(x, edges, travel)
        arrive, back = start + there, start + 2 * travel[-1] - there
        late = ", after the run" if back > plan.end_time else ""
        text = f"waves arrive at {arrive:.4g} s, reflections from the far end at {back:.4g} s"
        yield "gauge", f"x = {x:.4g} m: {text}{late}"
