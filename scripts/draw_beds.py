"""Draws each kind of bed with its grid, for docs/geometry.md.

python -m scripts.draw_beds
"""

import tempfile
from pathlib import Path

import wavetank
from scripts.examples.drawing import draw_grid, publish
from wavetank.pictures.style import X_LABEL, house_style, new_figure
from wavetank.setup.plan import make_plan

LENGTH, TIME = 5, 1.0
BEDS = {
    "flat": "kind: flat, depth: 1",
    "step": "kind: step, position: 2.5, depths: [1, 0.4]",
    "polygon": "kind: polygon, points: [[1.9, 1], [1.2, 0.45], [3, 0.45], [4, 1]]",
    "polygon, with rounding": (
        "kind: polygon, points: [[1.9, 1], [1.2, 0.45], [3, 0.45], [4, 1]], rounding: 0.05"
    ),
    "corners": (
        "kind: corners, depth: 1, angles: [90, 60, -90, -90, 30], positions: [0, 0.2, 2.2, 3.2, 8]"
    ),
    "smooth": "kind: smooth, depth: 1 - 0.55*exp(-3*(x - 2.5)^2)",
    "step, after its rise": (
        "kind: step, position: 2.5, depths: [1, 1], rise: {side: right, height: 0.5, duration: 1}"
    ),
    "smooth, moving": "kind: smooth, depth: 1 - 0.4*t*exp(-3*(x - 2.5)^2)",
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, house_style(print):
        figure, case = new_figure(5.6), Path(folder) / "bed.yaml"
        panels = figure.subplots(4, 2, sharex=True, sharey=True)
        for axes, (title, keys) in zip(panels.flat, BEDS.items(), strict=True):
            case.write_text(f"geometry: {{length: {LENGTH}, {keys}}}\ntime: {{duration: {TIME}}}")
            draw_grid(
                axes, make_plan(wavetank.load_case(case)).tank.bed, (0, LENGTH), TIME, levels=8
            )
            axes.set(title=title, ylim=(-1.1, 0.15))
        figure.supxlabel(X_LABEL)
        figure.supylabel("$y$ (m)")
        publish(figure, "beds")


if __name__ == "__main__":
    main()
