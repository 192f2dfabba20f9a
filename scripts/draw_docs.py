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

BEACH = """
geometry: {kind: polygon, length: 12, points: [[6, 0.6], [12, -0.3]]}
wavemaker:
  kind: piston
  absorption: true
  motion: {kind: steady, period: 2.4, height: 0.13, ramp: 2.4}
time: {duration: 14}
"""
COMMANDS = (
    "run beach.yaml",
    "plot beach.h5 --time 13.05 -o tank.png",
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
        (folder / "beach.yaml").write_text(BEACH)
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
