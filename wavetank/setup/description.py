"""The description of a tank that its result keeps."""

from collections.abc import Iterable

from wavetank.case.geometry import ListedBed
from wavetank.case.output import Record
from wavetank.case.schema import Settings
from wavetank.parts.base.part import Part, Site
from wavetank.results.description import Description, Waves


def describe(site: Site, settings: Settings, parts: Iterable[Part]) -> Description:
    """`settings` have every default filled in."""
    geometry, output, bed = settings.geometry, settings.output, site.bed.points
    records = {name: keys for name, keys in vars(output).items() if isinstance(keys, Record)}
    behind = geometry.level_behind if isinstance(geometry, ListedBed) else None
    tank = Description(
        *(settings.title, site.start_time, geometry.start, geometry.end, geometry.periodic),
        *site.findings.fluid,
        bed_points=tuple(zip(bed.real.tolist(), bed.imag.tolist(), strict=True)),
        waves=tuple(
            Waves(float(waves.height), float(waves.k), waves.period, bool(waves.periodic))
            for waves in site.sources
        ),
        gauges=tuple(output.gauges.places if output.gauges else ()),
        probes=output.probes.points if output.probes else (),
        loaded={each.name: each.reach(geometry) for each in output.loads.parts}
        if output.loads
        else {},
        source=site.bed.source,
        level_behind=None if behind == "dry" else behind or 0.0,
        intervals={name: keys.interval for name, keys in records.items() if keys.interval},
    )
    for part in parts:
        tank = part.describe(tank)
    return tank
