"""Holds the reflection that `check` expects of a beach against that of runs."""

import math
import tempfile
from pathlib import Path

import wavetank
from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.wave_report import analyse
from wavetank.parts.beach.reflection import Absorber
from wavetank.parts.beach.term import Beaches
from wavetank.setup.assembly import assemble
from wavetank.setup.plan import make_plan
from wavetank.studies.opening import saved_run
from wavetank.waves.theory import Water

KH = 0.2, 0.5, 1.0, 2.0, 6.0
WAVELENGTHS = 0.3, 0.65, 1.0, 2.0
_WATER = Water(1.0)


def expected_and_measured(kh: float, wavelengths: float, folder: Path) -> tuple[float, float]:
    """For low regular waves in 1 m of water, and a beach of the default strength."""
    length, period = math.tau / kh, math.tau / float(_WATER.frequency(kh))
    start, wall = 4 * length, (4 + wavelengths) * length
    path = folder / "beach.yaml"
    path.write_text(f"""
geometry: {{kind: flat, length: {wall}, depth: 1}}
wavemaker: {{kind: piston, motion: {{kind: regular, period: {period}, height: 1e-5}}}}
damping: {{beach: {{start: {start}, end: {wall}}}}}
time: {{duration: {4 * wall / _WATER.group_speed(kh) + 20 * period}}}
output: {{gauges: {{x: {[length * at for at in (2.5, 2.6, 2.75)]}}}, surface: false, field: false}}
""")
    case = wavetank.load_case(path)
    expected = Absorber(
        assemble(make_plan(case)).find(Beaches)[0].profile, start, wall, _WATER
    ).reflection(math.tau / period)
    result = wavetank.run(case, folder / "beach.h5", force=True)
    (array,) = analyse(saved_run(result), Selection()).waves.arrays
    return expected, array.reflection.coefficient


def main() -> None:
    print("| kh | " + " | ".join(f"{each:g} L" for each in WAVELENGTHS) + " |")
    print("|---" * (len(WAVELENGTHS) + 1) + "|")
    with tempfile.TemporaryDirectory() as folder:
        for kh in KH:
            pairs = (expected_and_measured(kh, each, Path(folder)) for each in WAVELENGTHS)
            cells = (f"{expected:.3f} ({measured:.3f})" for expected, measured in pairs)
            print(f"| {kh:g} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
