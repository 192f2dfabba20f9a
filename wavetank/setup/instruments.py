"""From the `output` section to the instruments that record it."""

import math
from collections.abc import Iterator

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Mistake
from wavetank.case.output import Loads, Record
from wavetank.instruments.base import Instrument
from wavetank.instruments.breaking import BreakingInstrument
from wavetank.instruments.diagnostics import DiagnosticsInstrument
from wavetank.instruments.flow import FieldInstrument, ProbeInstrument
from wavetank.instruments.gauges import GaugeInstrument
from wavetank.instruments.outlines import BedInstrument, SurfaceInstrument
from wavetank.instruments.paddle import PaddleInstrument
from wavetank.instruments.shoreline import ShorelineInstrument
from wavetank.instruments.state import StateInstrument
from wavetank.results.layout import SAME_TIME, Schedule
from wavetank.setup.beds import is_moving
from wavetank.setup.plan import Plan
from wavetank.solver.ends.paddle import PaddleEnd
from wavetank.solver.ends.shore import Shore
from wavetank.solver.model import Model
from wavetank.solver.terms.breaking import Breaking
from wavetank.solver.terms.sharp_crests import SharpCrests

MAX_ROWS = 10**8
MAX_FRAME_POINTS = 10**6
_EVENTS = 1024, 10**6  # the least and the most that there is room for
_EVENTS_PER_WAVE = 32


def instruments_of(plan: Plan, model: Model) -> Iterator[Instrument]:
    output, times = plan.case.settings.output, _schedules(plan)
    if output.gauges:
        places = np.array(output.gauges.places)
        floors = [-plan.bed.depth(x) if plan.bed.has_shore else -math.inf for x in places]
        yield GaugeInstrument(times["gauges"], places, np.array(floors), model.term(SharpCrests))
    if output.probes:
        yield ProbeInstrument(times["probes"], np.array(output.probes.points) @ np.array([1, 1j]))
    if output.loads:
        yield _loads(times["loads"], output.loads)
    if output.surface:
        yield SurfaceInstrument(times["surface"], plan.grid.size)
    if output.field:
        yield _field(plan, times["field"])
    if isinstance(model.left, PaddleEnd):
        yield PaddleInstrument(times["wavemaker"], model.left)
    if shores := [end for end in (model.left, model.right) if isinstance(end, Shore)]:
        yield ShorelineInstrument(times["shoreline"], shores)
    yield DiagnosticsInstrument(times["diagnostics"], model, _has_current(plan))

    frames = _union([times[name] for name in ("surface", "field") if name in times])
    bed_times: Schedule | Reals = np.array([plan.start_time])
    if is_moving(plan.case):
        bed_times = frames if len(frames) else times["diagnostics"]
    yield BedInstrument(bed_times, plan.tank.bed.outline(plan.start_time).size)
    yield StateInstrument(frames, model)
    yield BreakingInstrument(_room_for_events(plan), model.term(Breaking))


def _has_current(plan: Plan) -> bool:
    """One may also be given as a potential. A steady wave's own circulation is too slight."""
    speed = max((float(waves.water.phase_speed(waves.k)) for waves in plan.sources), default=0.0)
    return bool(plan.case.settings.physics.current) or abs(plan.fluid.current) > 0.2 * speed


def _loads(times: Schedule, loads: Loads) -> Instrument:
    from wavetank.instruments.loads import LoadInstrument
    from wavetank.solver.loads.bed import BedLoad
    from wavetank.solver.loads.wall import WallLoad

    parts: dict[str, WallLoad | BedLoad] = {}
    for part in loads.parts:
        assert part.about
        about = complex(*part.about)
        parts[part.name] = BedLoad(part.x, about) if part.x else WallLoad(str(part.wall), about)
    return LoadInstrument(times, parts)


def _room_for_events(plan: Plan) -> int:
    """The file cannot grow during a run, so allow far more than any sea needs."""
    period = min((waves.period for waves in plan.sources), default=math.inf)
    waves = plan.case.settings.time.duration / period
    return min(_EVENTS[0] + math.ceil(_EVENTS_PER_WAVE * waves), _EVENTS[1])


def _field(plan: Plan, times: Schedule) -> FieldInstrument:
    field = plan.case.settings.output.field
    assert field and field.columns
    kept = slice(0, field.columns)
    if field.x is not None:
        along, margin = np.linspace(0, plan.tank.length, field.columns), 1e-9 * plan.tank.length
        x = plan.tank.bed.rest_places(plan.start_time, along)
        first, last = np.searchsorted(x, [field.x[0] - margin, field.x[1] + margin])
        if last - first < 2:
            first, last = max(first - 1, 0), min(last + 1, field.columns)
        kept = slice(int(first), int(last))
    if (points := field.levels * (kept.stop - kept.start)) > MAX_FRAME_POINTS:
        message = f"a frame would have {points:,} points, and the limit is {MAX_FRAME_POINTS:,}."
        plan.given.refuse([Mistake("output.field", f"{message} Use fewer levels or columns.")])
    return FieldInstrument(times, field.levels, field.columns, kept)


def _schedules(plan: Plan) -> dict[str, Schedule]:
    settings, schedules, mistakes = plan.case.settings, {}, []
    is_used = {"wavemaker": plan.paddle is not None, "shoreline": plan.bed.has_shore}
    for name, record in vars(settings.output).items():
        if isinstance(record, Record):
            assert record.interval
            schedule = Schedule.over(plan.start_time, settings.time.duration, record.interval)
            schedules[name] = schedule
            limit = MAX_ROWS // 10 if name in ("surface", "field") else MAX_ROWS
            if schedule.count > limit and is_used.get(name, True):
                message = (
                    f"{record.interval:g} s makes {schedule.count:.3g} rows, more than the disk "
                    f"should be asked to hold (the limit is {limit:.0e}). Lengthen the interval."
                )
                mistakes.append(Mistake(f"output.{name}.interval", message))
    plan.given.refuse(mistakes)
    return schedules


def _union(schedules: list[Schedule]) -> Schedule | Reals:
    if len(schedules) == 1:
        return schedules[0]
    times = np.sort(np.concatenate([np.empty(0), *(schedule[:] for schedule in schedules)]))
    same = SAME_TIME * min((schedule.interval for schedule in schedules), default=0)
    return times[np.diff(times, prepend=-np.inf) > same]
