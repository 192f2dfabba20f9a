"""Whether `numerics.accuracy` gives the error that it is asked for."""

from pathlib import Path

import numpy as np

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS
from scripts.validation.page import Findings, table
from wavetank.pictures.style import new_figure
from wavetank.results.reader import read_report
from wavetank.simulation.search import compare

_FINER, _TIGHTER = 2.5, 30
_CASES = {
    "regular waves from a piston": (
        1e-4,
        """geometry: {kind: flat, length: 20, depth: 1}
wavemaker: {kind: piston, motion: {kind: regular, period: 1.5, height: 0.1}}
damping: {beach: {start: 12, end: 20}}
time: {duration: 120}
output: {gauges: {x: [4, 10]}}""",
    ),
    "steep waves from a flap": (
        1e-2,
        """geometry: {kind: flat, length: 30, depth: 3}
wavemaker: {kind: flap, hinge_depth: 2, motion: {kind: regular, period: 1.8, height: 0.35}}
damping: {beach: {start: 20, end: 30}}
time: {duration: 35}
output: {gauges: {x: [6, 18]}}""",
    ),
    "a sea from a flap": (
        2e-3,
        """geometry: {kind: flat, length: 25, depth: 2}
wavemaker:
  kind: flap
  hinge_depth: 2
  motion: {kind: irregular, significant_height: 0.08, peak_period: 1.8, seed: 4}
damping: {beach: {start: 15, end: 25}}
time: {duration: 200}
output: {gauges: {x: [6, 13]}}""",
    ),
    "harmonics behind a bar": (
        1e-3,
        """geometry:
  {kind: polygon, length: 30, points: [[4, 0.4], [10, 0.1], [12, 0.1], [15, 0.4]]}
wavemaker: {kind: piston, motion: {kind: regular, period: 2.02, height: 0.02}}
damping: {beach: {start: 22, end: 30}}
time: {duration: 30}
output: {gauges: {x: [8, 13, 19]}}""",
    ),
    "a solitary wave at a wall": (
        1e-6,
        """geometry: {kind: flat, length: 40, depth: 1}
initial: {kind: solitary, height: 0.3, position: 22}
time: {duration: 9}
output: {gauges: {x: [30, 40]}}""",
    ),
    "a hump that crosses a step": (
        1e-3,
        """geometry: {kind: step, length: 4000, position: 2000, depths: [40, 10]}
initial: {kind: solitary, height: 2, position: 1100}
time: {duration: 150}
output: {gauges: {x: [1900, 2800]}}""",
    ),
    "an ocean sea in a periodic tank": (
        1e-3,
        """geometry: {kind: flat, length: 1500, depth: 60, ends: periodic}
initial: {kind: irregular, peak_period: 10, significant_height: 2.5, seed: 2}
time: {duration: 200}
output: {gauges: {x: [0, 700]}}""",
    ),
    "a focused group": (
        3e-3,
        """geometry: {kind: flat, length: 20, depth: 0.7}
wavemaker:
  kind: piston
  motion: {kind: focused, peak_period: 1.3, crest: 0.05, focus: {x: 8, time: 20}}
damping: {beach: {start: 13, end: 20}}
time: {duration: 26}
output: {gauges: {x: [4, 8]}}""",
    ),
    "sloshing near resonance": (
        1e-4,
        """geometry:
  kind: flat
  length: 0.6
  depth: 0.12
  motion: {sway: {kind: regular, period: 1.25, amplitude: 0.002}}
time: {duration: 15}
output: {gauges: {x: [0.03]}}""",
    ),
    "a slide under water": (
        3e-4,
        """geometry:
  kind: smooth
  length: 16
  depth: 0.8 - 0.15*exp(-(x - 6 - 1.2*(1 - cos(min(t, pi))))^2)
time: {duration: 5}
output: {gauges: {x: [3, 11]}}""",
    ),
}


def study(data: Path, work: Path) -> Findings:
    rows, asked, found = [], [], []
    for name, (accuracy, text) in _CASES.items():
        (ours := work / "asked").mkdir(exist_ok=True)
        result = run_text(text, ours, "output.surface=false", f"numerics.accuracy={accuracy:.1e}")
        report = read_report(result)
        finer = f"numerics.modes={8 * round(_FINER * report['modes'] / 8)}"
        tighter = f"numerics.tolerance={min(report['tolerance'] / _TIGHTER, 1e-6):.1e}"
        reference = run_text(text, work, "output.surface=false", finer, tighter)
        rough, exact = (each["gauges"]["elevation"] for each in (result, reference))
        error = float(compare(rough, exact).relative.max())
        cells = report["modes"], f"{report['tolerance']:.0e}", f"{error:.1e}"
        rows.append([name, f"{accuracy:.0e}", *map(str, cells), f"{error / accuracy:.2f}"])
        asked.append(accuracy)
        found.append(error)
    figure = new_figure(3.2, width=4.5)
    axes, span = figure.subplots(), np.array([3e-7, 3e-2])
    axes.fill_between(span, span / 2, span * 2, color="0.9", label="within a factor of two")
    axes.loglog(asked, found, "o", color=OURS["color"])
    axes.set(xlabel="accuracy asked for", ylabel="error at the worst gauge")
    axes.legend()
    ratios = np.divide(found, asked)
    heading = "case", "asked", "modes", "tolerance", "error", "over that asked"
    headline = f"the error is {ratios.min():.2f} to {ratios.max():.2f} times that asked for"
    return Findings(headline, table(heading, *rows), figure)
