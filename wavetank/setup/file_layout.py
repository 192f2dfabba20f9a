"""What a plan's result file will hold, and whether there is room for it."""

import math
from pathlib import Path

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Mistake
from wavetank.case.dump import dump_settings
from wavetank.errors import InputError
from wavetank.files import check_room, describe_size
from wavetank.results.create import FileLayout
from wavetank.results.layout import Group, Schedule
from wavetank.setup.beds import is_moving
from wavetank.setup.plan import Plan
from wavetank.solver.breaking import MOST_AT_ONCE

MAX_ROWS = 10**8
MAX_FRAME_POINTS = 10**6
_FIRST_EVENTS = 1024
SAME_TIME = 1e-9  # of an interval


def field_columns(plan: Plan) -> slice:
    """The columns of the whole tank's mesh that cover the part asked for."""
    field = plan.case.settings.output.field
    assert field and field.columns
    if field.x is None:
        return slice(0, field.columns)
    x = plan.tank.rest_places(plan.start_time, np.linspace(0, plan.tank.length, field.columns))
    margin = 1e-9 * plan.tank.length
    first, last = np.searchsorted(x, [field.x[0] - margin, field.x[1] + margin])
    if last - first < 2:
        first, last = max(first - 1, 0), min(last + 1, field.columns)
    return slice(int(first), int(last))


def lay_out_file(plan: Plan) -> FileLayout:
    output, grid = plan.case.settings.output, plan.grid
    times = _schedules(plan)
    groups = [Group("diagnostics", times["diagnostics"])]
    if output.gauges:
        x = np.array(output.gauges.places)
        groups.append(Group("gauges", times["gauges"], {"gauge": x.size}, {"x": x}))
    if output.probes:
        x, y = np.array(output.probes.points).T
        groups.append(Group("probes", times["probes"], {"probe": x.size}, {"x": x, "y": y}))
    if output.surface:
        groups.append(Group("surface", times["surface"], {"node": grid.size}))
    if output.field:
        kept = field_columns(plan)
        sizes = {"level": output.field.levels, "column": kept.stop - kept.start}
        if (points := math.prod(sizes.values())) > MAX_FRAME_POINTS:
            message = (
                f"a frame would have {points:,} points, and the limit is {MAX_FRAME_POINTS:,}."
            )
            plan.given.refuse([Mistake("output.field", f"{message} Use fewer levels or columns.")])
        groups.append(Group("field", times["field"], sizes))
    if plan.paddle:
        omitted = () if plan.paddle.face.lean else ("angle", "moment")
        groups.append(Group("wavemaker", times["wavemaker"], omitted=omitted))

    frames = _union([times[name] for name in ("surface", "field") if name in times])
    groups.append(Group("state", frames, {"mode": grid.modes, "part": 2 if grid.periodic else 1}))
    bed_times: Schedule | Reals = np.array([plan.start_time])
    if is_moving(plan.case):
        bed_times = frames if len(frames) else times["diagnostics"]
    groups.append(Group("bed", bed_times, {"point": plan.tank.outline(plan.start_time).size}))
    groups.append(Group("breaking", None, {"event": _FIRST_EVENTS}))

    places = len(output.gauges.places) if output.gauges else 0
    numbers = 8 * grid.modes + 16 * (places + 8) + 16 * MOST_AT_ONCE
    texts = dump_settings(plan.case.settings), dump_settings(plan.given.settings)
    return FileLayout(*texts, plan.case.inputs, groups, checkpoint_bytes=8 * numbers + 2**14)


def _schedules(plan: Plan) -> dict[str, Schedule]:
    settings, schedules, mistakes = plan.case.settings, {}, []
    for name in ("gauges", "probes", "surface", "field", "wavemaker", "diagnostics"):
        if record := getattr(settings.output, name):
            schedule = Schedule.over(plan.start_time, settings.time.duration, record.interval)
            schedules[name] = schedule
            limit = MAX_ROWS // 10 if name in ("surface", "field") else MAX_ROWS
            if schedule.count > limit and (name != "wavemaker" or plan.paddle):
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


def check_fits(plan: Plan, layout: FileLayout, path: Path) -> None:
    recorded = (group for group in layout.groups if hasattr(plan.case.settings.output, group.name))
    largest = max(recorded, key=lambda group: group.bytes)
    remedy = (
        f"This record takes {describe_size(largest.bytes)}: lengthen its interval, or write to "
        "another disk with -o."
    )
    try:
        check_room(path, layout.bytes, remedy)
    except InputError as error:
        plan.given.refuse([Mistake(f"output.{largest.name}.interval", str(error))])
