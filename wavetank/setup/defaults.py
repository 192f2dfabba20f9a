"""Fills in the defaults that depend on the waves and the tank."""

import math

from wavetank.arrays import Reals
from wavetank.case.output import LoadedPart, Output
from wavetank.case.schema import Beach, Damping, Numerics, Settings
from wavetank.maps.base import BedMap
from wavetank.setup import resolution
from wavetank.setup.bed_line import BedLine
from wavetank.setup.findings import Findings, RefusalError, WaveSource
from wavetank.setup.wavemakers import Paddle
from wavetank.solver.terms.beach import BeachProfile, BeachRamp
from wavetank.solver.terms.modal import ModalProfile
from wavetank.spectral.grid import Grid, fast_size
from wavetank.wording import legible

_HOS_ORDER, _TIGHT = 5, 3e-6
_WATER_VISCOSITY, _SMOOTH_BED = 1e-6, 0.003
_AT_A_SHORE = 0.25
_DEEPEST_TAPER = 0.99
_LONG_WAVES = 0.72  # below this tanh kh, a beach as strong as the phase speed absorbs too little
_ROWS_PER_WAVE, _SURFACE_FRAMES, _FIELD_FRAMES = 40, 300, 30
_MOST_DEFAULT_COLUMNS = 1024


def numerics_of(
    findings: Findings,
    bed: BedLine,
    tank: BedMap,
    depths: Reals,
    sources: list[WaveSource],
    paddle: Paddle | None,
) -> Numerics:
    numerics = findings.case.settings.numerics
    if bed.has_shore:
        numerics = numerics.but(cutoff_depth=bed.shallowest)
    if numerics.model == "hos":
        numerics = numerics.but(order=numerics.order or _HOS_ORDER)
        # Its series in kη diverge on the grids that steep waves want in the conformal plane.
        sources = [waves._replace(height=0.0, k_needed=0.0, exact=False) for waves in sources]
    if numerics.modes != "auto":
        shortest = max((waves.k for waves in sources if waves.periodic), default=0.0)
        if (least := 4 * shortest * tank.period / math.tau) > numerics.modes:
            message = f"{numerics.modes} is too few to carry these waves. Use auto, or"
            findings.warn("numerics.modes", f"{message} {resolution.round_modes(6 * least)}.")
        return numerics
    needed = resolution.modes_needed(bed, tank, depths, sources, paddle)
    modes = resolution.round_modes(needed)
    if needed > 8 * modes:
        raise RefusalError(
            "numerics.modes",
            f"these waves need about {needed:.2g} modes in a tank this long, and auto stops at "
            f"{modes}. Shorten the tank, check the waves' period, or set the number yourself.",
        )
    if needed > modes:
        message = f"auto stops at {modes}, though these waves may need {needed:.0f}."
        findings.warn("numerics.modes", f"{message} Shorten the tank, or set the number yourself.")
    return numerics.but(modes=modes)


def steps_exponentially(
    settings: Settings, bed: BedLine, depths: Reals, sources: list[WaveSource]
) -> bool:
    """Otherwise Dormand and Prince's pair is better, for its higher order.

    That is so at tight tolerances, in a crest that overturns, and for smooth waves that cross an
    uneven bed unforced.
    """
    if settings.numerics.model == "hos" or bed.motion:
        return False
    is_level = resolution.is_level(depths)
    keeps_its_shape = is_level and len(sources) == 1 and sources[0].exact
    if settings.damping.breaking == "stop" and not keeps_its_shape:
        return False
    if settings.numerics.tolerance != "auto":
        return settings.numerics.tolerance > _TIGHT
    return is_level or bed.has_shore or settings.wavemaker is not None


def damping_of(
    findings: Findings, bed: BedLine, grid: Grid, mapped_depth: float, sources: list[WaveSource]
) -> tuple[Damping, BeachProfile, ModalProfile]:
    damping, gravity = findings.case.settings.damping, findings.fluid.gravity
    filled, peak_k = [], 0.0
    for beach in damping.beaches:
        water = findings.water(bed.depth((beach.start + beach.end) / 2))
        speed, k = math.sqrt(gravity * water.depth), 1 / water.depth
        if sources:
            local = float(water.wavenumber(math.tau / sources[0].period))
            k = local if sources[0].periodic else max(k, local)
            if sources[0].periodic:
                boost = max(1, _LONG_WAVES / math.tanh(k * water.depth))
                speed = boost * float(water.phase_speed(k))
        filled.append(beach if beach.strength is not None else beach.but(strength=speed))
        peak_k = max(peak_k, k * water.depth / mapped_depth)
    beaches = [BeachRamp(beach.start, beach.end, beach.strength or 0.0) for beach in filled]
    modal = damping.modal
    scale = grid.k_max if modal.scaling == "grid" else grid.k[1]
    if bed.has_shore:  # the thin water there has far quicker waves than the mean depth has
        scale *= max(_AT_A_SHORE * mapped_depth / bed.shallowest, 1)
    rate = modal.strength * math.sqrt(gravity * scale)
    # Only a moving wall's kink reaches the spectrum's edge, and a taper upsets very steep waves.
    settings = findings.case.settings
    sways = settings.geometry.motion and settings.geometry.motion.sway
    is_kinked = settings.wavemaker or sways or bed.has_shore
    tapered = is_kinked and modal.scaling == "grid"
    taper = min(modal.strength, _DEEPEST_TAPER) if tapered else 0.0
    friction = damping.friction
    if friction.width and friction.viscosity is None:
        friction = friction.but(viscosity=_WATER_VISCOSITY)
    if friction.drag is None:
        friction = friction.but(drag=_SMOOTH_BED if bed.has_shore else 0.0)
    beach_keys = filled[0] if isinstance(damping.beach, Beach) else tuple(filled)
    return (
        damping.but(beach=beach_keys, friction=friction),
        BeachProfile(beaches, 3 * peak_k or math.inf),
        ModalProfile(grid.k_max, rate, modal.cutoff, taper),
    )


def output_of(findings: Findings, bed: BedLine, grid: Grid, sources: list[WaveSource]) -> Output:
    output, duration = findings.case.settings.output, findings.case.settings.time.duration
    depth = max(bed.shallowest, bed.lid)
    slosh = math.tau * math.sqrt(depth / findings.fluid.gravity)
    periods = [waves.period if waves.periodic else min(waves.period, slosh) for waves in sources]
    fine = float(f"{min(periods, default=slosh) / _ROWS_PER_WAVE:.12g}")
    fine = (output.gauges and output.gauges.interval) or fine
    intervals = dict.fromkeys(("gauges", "probes", "wavemaker", "shoreline", "loads"), fine)
    intervals |= dict.fromkeys(("surface", "diagnostics"), duration / _SURFACE_FRAMES)
    intervals["field"] = duration / _FIELD_FRAMES
    records = {
        name: record.but(interval=record.interval or interval)
        for name, interval in intervals.items()
        if (record := getattr(output, name))
    }
    if output.loads:
        parts = tuple(_with_centre(findings, bed, part) for part in output.loads.parts)
        records["loads"] = records["loads"].but(parts=parts)
    if output.field and not output.field.columns:
        cells = grid.modes if grid.periodic else grid.modes / 2
        records["field"] = records["field"].but(
            columns=min(fast_size(max(cells, 32)), _MOST_DEFAULT_COLUMNS) + 1
        )
    return output.but(file=output.file or legible(f"{findings.case.path.stem}.h5"), **records)


def _with_centre(findings: Findings, bed: BedLine, part: LoadedPart) -> LoadedPart:
    x = sum(part.reach(findings.case.settings.geometry)) / 2
    return part.but(about=part.about or (x, -bed.depth(x)))
