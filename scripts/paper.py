"""Reruns and draws the examples of A. H. Akselsen (2025), and prints what docs/paper.md quotes.

python -m scripts.paper [EXAMPLE ...]
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

from scripts.examples import beds, piston, reflection, steady, steep, tsunami
from scripts.examples.drawing import publish
from scripts.examples.runs import cpu_seconds
from wavetank.pictures.style import house_style

EXAMPLES: dict[str, Callable[[Path], Figure]] = {
    "steady": steady.steady,
    "hybrid": steady.hybrid,
    "damping": steep.damping,
    "overturning": steep.overturning,
    "piston": piston.piston,
    "tsunami": tsunami.tsunami,
    "plate": beds.plate,
    "wavy_bed": beds.wavy_bed,
    "packet": reflection.packet,
    "reflection": reflection.study,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("names", nargs="*", metavar="EXAMPLE", help=f"of {', '.join(EXAMPLES)}")
    names = parser.parse_args().names or list(EXAMPLES)
    if unknown := [name for name in names if name not in EXAMPLES]:
        parser.error(f"no example is called {unknown[0]}. Choose from {', '.join(EXAMPLES)}.")
    for name in names:
        print(f"== {name}", flush=True)
        began = cpu_seconds()
        with tempfile.TemporaryDirectory() as folder, house_style(print):
            publish(EXAMPLES[name](Path(folder)), f"paper_{name}")
        print(f"({cpu_seconds() - began:.0f} CPU s in all)", flush=True)


if __name__ == "__main__":
    main()
