"""Fills in the defaults that belong to no one part."""

import math

from wavetank.bed_line import BedLine
from wavetank.case.output import LoadedPart, Output, Record
from wavetank.case.schema import Settings
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Site, Strip
from wavetank.solver.terms.modal import ModalProfile
from wavetank.spectral.grid import Grid, fast_size
from wavetank.wording import legible

_TIGHT = 3e-6
_DEEPEST_TAPER = 0.99
_ROWS_PER_WAVE = 40
_FRAMES = {"surface": 300, "diagnostics": 300, "field": 30}
_MOST_DEFAULT_COLUMNS = 1024


def fill_in(settings: Settings, site: Site, whole: BedLine, grid: Grid, needs: Needs) -> Settings:
    """The site has only what is mapped of the `whole` bed."""
    friction = settings.damping.friction
    if friction.drag is None:
        friction = friction.but(drag=needs.drag)
    return settings.but(
        damping=settings.damping.but(friction=friction),
        numerics=settings.numerics.but(modes=grid.modes),
        output=_output(site, whole, grid, needs),
    )


def steps_exponentially(site: Site, strip: Strip, needs: Needs) -> bool:
    """Otherwise Dormand and Prince's pair is better, for its higher order.

    That is so at tight tolerances, and for smooth waves that cross an uneven bed unforced.
    """
    if needs.explicit_steps:
        return False
    if (tolerance := site.settings.numerics.tolerance) != "auto":
        return tolerance > _TIGHT
    return strip.is_level or needs.forces_waves


def modal_of(site: Site, grid: Grid, needs: Needs) -> ModalProfile:
    """Only a kink reaches the spectrum's edge, and a taper upsets very steep waves."""
    modal = site.settings.damping.modal
    k = (grid.k_max if modal.scaling == "grid" else grid.k[1]) * needs.damping_scale
    rate = modal.strength * math.sqrt(site.findings.fluid.gravity * k)
    taper = min(modal.strength, _DEEPEST_TAPER) if needs.taper and modal.scaling == "grid" else 0.0
    return ModalProfile(grid.k_max, rate, modal.cutoff, taper)


def _output(site: Site, whole: BedLine, grid: Grid, needs: Needs) -> Output:
    output, duration = site.settings.output, site.settings.time.duration
    depth = max(site.bed.shallowest, needs.lid)
    slosh = math.tau * math.sqrt(depth / site.findings.fluid.gravity)
    periods = [each.period if each.periodic else min(each.period, slosh) for each in site.sources]
    fine = float(f"{min(periods, default=slosh) / _ROWS_PER_WAVE:.12g}")
    fine = (output.gauges and output.gauges.interval) or fine
    records = {
        name: record.but(
            interval=record.interval or (duration / _FRAMES[name] if name in _FRAMES else fine)
        )
        for name, record in vars(output).items()
        if isinstance(record, Record)
    }
    if output.loads:
        parts = tuple(_with_centre(site, whole, part) for part in output.loads.parts)
        records["loads"] = records["loads"].but(parts=parts)
    if output.field and not output.field.columns:
        cells = grid.modes if grid.periodic else grid.modes / 2
        records["field"] = records["field"].but(
            columns=min(fast_size(max(cells, needs.columns, 32)), _MOST_DEFAULT_COLUMNS) + 1
        )
    return output.but(file=output.file or legible(f"{site.findings.case.path.stem}.h5"), **records)


def _with_centre(site: Site, bed: BedLine, part: LoadedPart) -> LoadedPart:
    x = sum(part.reach(site.settings.geometry)) / 2
    return part.but(about=part.about or (x, -bed.depth(x)))
