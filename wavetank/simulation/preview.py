"""Says what a plan would run."""

from collections.abc import Iterator

from wavetank.parts.base.plan import Plan


def describe(plan: Plan) -> Iterator[tuple[str, str]]:
    settings, bed, grid = plan.case.settings, plan.description.bed, plan.grid
    geometry = settings.geometry
    depths = f"{bed.shallowest:.4g}" + (f" to {bed.deepest:.4g}" * (bed.deepest > bed.shallowest))
    if bed.has_dry_land:
        depths = f"up to {bed.deepest:.4g}"
    extent = f"x = {geometry.start:g} to {geometry.end:g} m, {depths} m deep"
    yield "tank", f"{geometry.kind}, {extent}, {geometry.ends}"
    rows = (row for part in plan.parts for row in part.preview(plan))
    yield from sorted(rows, key=lambda row: row[0] == "gauge")
    model = settings.numerics.model + (
        f" of order {settings.numerics.order}" * (settings.numerics.model == "hos")
    )
    yield "grid", f"{grid.modes} modes on {grid.size} nodes, k_max {grid.k_max:.3g} 1/m, {model}"
    if accuracy := settings.numerics.accuracy:
        trials = "Trial runs will change the grid to meet it, so the cost may be many times more."
        yield "accuracy", f"{accuracy:g}. {trials}"
    yield "time", f"{plan.start_time:g} to {plan.end_time:g} s"
