"""Which ends absorb waves."""

from collections.abc import Sequence

from wavetank.setup.bed_line import BedLine
from wavetank.setup.findings import Findings, WaveSource
from wavetank.setup.wavemakers import Paddle
from wavetank.solver.parts import SIDES
from wavetank.solver.terms.beach import BeachProfile


def check_walls(findings: Findings, bed: BedLine) -> None:
    settings = findings.case.settings
    damping, wavemaker, key = settings.damping, settings.wavemaker, "damping.absorbing_walls"
    is_hybrid, translates = settings.numerics.model == "hos", _translates(findings)
    if damping.absorbs("left") or damping.absorbs("right"):
        if settings.geometry.periodic:
            findings.refuse(key, "a periodic tank has no walls. Use ends: walls, or a beach.")
        elif wavemaker and damping.absorbs("left"):
            message = "the left wall is the paddle. Use right, and wavemaker.absorption: true."
            findings.refuse(key, message)
        elif any(
            x is not None and damping.absorbs(side)
            for side, x in zip(SIDES, bed.shores, strict=True)
        ):
            findings.refuse(key, "that end of the tank is dry land. Name only an end with a wall.")
        elif is_hybrid or translates:
            findings.refuse(key, _needs("an absorbing wall", is_hybrid))
    if wavemaker and wavemaker.absorption and (is_hybrid or translates):
        findings.refuse("wavemaker.absorption", _needs("absorption", is_hybrid))


def _translates(findings: Findings) -> bool:
    wavemaker = findings.case.settings.wavemaker
    return wavemaker is not None and wavemaker.translates


def _needs(what: str, is_hybrid: bool) -> str:
    setting = "numerics.model: conformal" if is_hybrid else "wavemaker.map: contracting"
    return f"{what} needs {setting}. Set that, or leave this out."


def chosen_walls(
    findings: Findings,
    bed: BedLine,
    beaches: BeachProfile,
    sources: Sequence[WaveSource],
    paddle: Paddle | None,
) -> str:
    """What `auto` stands for. In a result that still says `auto`, no wall absorbed."""
    settings, geometry = findings.case.settings, findings.case.settings.geometry
    if (given := settings.damping.absorbing_walls) != "auto":
        return given
    able = not (geometry.periodic or settings.numerics.model == "hos" or _translates(findings))
    needed = not all(waves.periodic for waves in sources) or (paddle and paddle.is_a_push)
    if findings.case.is_stored or geometry.motion or not (able and needed):
        return "none"
    ends = bed.points[[0, -1]]
    left, right = (beaches.strength(ends.real) > 0) & (ends.imag < 0)
    return ("none", "left", "right", "both")[int(left and not paddle) + 2 * int(right)]
