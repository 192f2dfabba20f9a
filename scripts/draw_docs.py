"""Redraws the pictures in docs/images, which takes about a minute.

python scripts/draw_docs.py
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[1]

BEAK = """
geometry: {kind: polygon, length: 17, points: [[7.3, 1], [6, 0.45], [10, 0.45], [11, 1]]}
wavemaker:
  kind: flap
  hinge_depth: 0.8
  motion: {kind: regular, period: 1.5, height: 0.15}
damping:
  beach: {start: 12.5, end: 17}
time: {duration: 20}
"""
COMMANDS = (
    "run beak.yaml",
    "plot beak.h5 --time 18.9 --x 0:12 -o tank.png",
    "run piston.yaml",
    "plot piston.h5 -o overview.png",
    "run reflection.yaml",
    "plot reflection.h5 --what spacetime -o packet.png",
    "sweep reflection.yaml --vary initial.period=4,5,6,7,8,10 -o curve",
    "plot curve --measured reflection.csv -o curve.png",
)
WIDTHS = {"tank.png": 1460, "overview.png": 900, "packet.png": 800, "curve.png": 700}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = shutil.copytree(ROOT / "configs", Path(name) / "work")
        (folder / "beak.yaml").write_text(BEAK)
        for line in COMMANDS:
            subprocess.run(
                [sys.executable, "-m", "wavetank", *line.split()], cwd=folder, check=True
            )
        for picture, width in WIDTHS.items():
            with Image.open(folder / picture) as drawn:
                image = drawn.convert("RGB")
            image.thumbnail((width, image.height), Image.Resampling.LANCZOS)
            small = image.quantize(
                256, Image.Quantize.MAXCOVERAGE, kmeans=300, dither=Image.Dither.NONE
            )
            small.save(ROOT / "docs" / "images" / picture, optimize=True)


if __name__ == "__main__":
    main()
