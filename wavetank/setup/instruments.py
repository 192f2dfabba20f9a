"""From the `output` section to the instruments that record it."""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Mistake
from wavetank.case.output import Loads
from wavetank.instruments.base import EventInstrument, Instrument
from wavetank.instruments.diagnostics import DiagnosticsInstrument
from wavetank.instruments.flow import FieldInstrument, ProbeInstrument, shared_columns
from wavetank.instruments.gauges import GaugeInstrument
from wavetank.instruments.outlines import BedInstrument, SurfaceInstrument
from wavetank.instruments.state import StateInstrument
from wavetank.parts.base.plan import Plan
from wavetank.results.layout import SAME_TIME, Schedule
from wavetank.solver.model import Model

MAX_FRAMES = 10**7
MAX_FRAME_POINTS = 10**6


def instruments_of(plan: Plan, model: Model) -> Iterator[Instrument]:
    output, framed = plan.case.settings.output, []
    if output.gauges:
        yield gauges_at(plan, model, plan.schedule("gauges"), np.array(output.gauges.places))
    if output.probes:
        points = np.array(output.probes.points) @ np.array([1, 1j])
        yield ProbeInstrument(plan.schedule("probes"), points)
    if output.loads:
        yield _loads(plan.schedule("loads"), output.loads, model)
    if output.surface:
        framed.append(plan.schedule("surface", MAX_FRAMES))
        yield SurfaceInstrument(framed[-1], plan.grid.size + sum(e.own_nodes for e in model.ends))
    if output.field:
        framed.append(plan.schedule("field", MAX_FRAMES))
        yield _field(plan, model, framed[-1])
    own = [each for part in plan.parts for each in part.instruments(plan, model)]
    yield from (each for each in own if not isinstance(each, EventInstrument))
    yield DiagnosticsInstrument(
        budget_times := plan.schedule("diagnostics"), model, _has_current(plan)
    )
    frames = _union(framed)
    bed_times: Schedule | Reals = np.array([plan.start_time])
    if plan.description.bed_moves:
        bed_times = frames if len(frames) else budget_times
    yield BedInstrument(bed_times, model.bed_outline(plan.start_time).size)
    yield StateInstrument(frames, model)
    yield from (each for each in own if isinstance(each, EventInstrument))


def gauges_at(plan: Plan, model: Model, times: Schedule, places: Reals) -> GaugeInstrument:
    tank = plan.description
    floors = [-math.inf if tank.bed_moves else -tank.bed.depth_at_foot(x) for x in places]
    return GaugeInstrument(times, places, np.array(floors), model)


def _has_current(plan: Plan) -> bool:
    """One may also be given as a potential. A steady wave's own circulation is too slight."""
    speed = max((float(waves.water.phase_speed(waves.k)) for waves in plan.sources), default=0.0)
    return bool(plan.case.settings.physics.current) or abs(plan.fluid.current) > 0.2 * speed


def _loads(times: Schedule, loads: Loads, model: Model) -> Instrument:
    from wavetank.instruments.loads import LoadInstrument
    from wavetank.solver.loads.whole import on_bed, on_wall

    parts = {}
    for part in loads.parts:
        assert part.about
        about = complex(*part.about)
        parts[part.name] = (
            on_bed(model, part.x, about) if part.x else on_wall(model, str(part.wall), about)
        )
    return LoadInstrument(times, parts)


def _field(plan: Plan, model: Model, times: Schedule) -> FieldInstrument:
    field = plan.case.settings.output.field
    assert field and field.columns
    kept, columns = slice(0, field.columns), shared_columns(model, field.columns)
    if field.x is not None:
        along, margin = np.linspace(0, plan.tank.length, columns.mapped), 1e-9 * plan.tank.length
        x = plan.tank.bed.rest_places(plan.start_time, along)
        x = np.concatenate([columns.left, x, columns.right])
        first, last = np.searchsorted(x, [field.x[0] - margin, field.x[1] + margin])
        if last - first < 2:
            first, last = max(first - 1, 0), min(last + 1, field.columns)
        kept = slice(int(first), int(last))
    if (points := field.levels * (kept.stop - kept.start)) > MAX_FRAME_POINTS:
        message = f"a frame would have {points:,} points, and the limit is {MAX_FRAME_POINTS:,}."
        plan.given.refuse([Mistake("output.field", f"{message} Use fewer levels or columns.")])
    return FieldInstrument(times, field.levels, columns, kept)


def _union(schedules: list[Schedule]) -> Schedule | Reals:
    if len(schedules) == 1:
        return schedules[0]
    times = np.sort(np.concatenate([np.empty(0), *(schedule[:] for schedule in schedules)]))
    same = SAME_TIME * min((schedule.interval for schedule in schedules), default=0)
    return times[np.diff(times, prepend=-np.inf) > same]
