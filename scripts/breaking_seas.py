"""Half-hour seas that break, on three grids: none may fail, and the two finer must agree.

Usage: python scripts/breaking_seas.py [--duration 1800] [--jobs 2]. It takes 40 CPU minutes.
"""

import argparse
import itertools
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import wavetank

CASE = """
geometry: {kind: flat, length: 50, depth: 2}
wavemaker:
  kind: piston
  motion: {kind: irregular, peak_period: 2, significant_height: 0.3}
damping: {beach: {start: 37, end: 50}}
time: {duration: 1800}
output: {gauges: {x: [30], interval: 0.05}, surface: false, field: false}
"""
HEIGHTS, SEEDS, MODES = (0.5, 0.4, 0.3), (1, 2, 3), (512, 1024, 2048)
AGREEMENT = 0.03


def run_sea(height: float, seed: int, modes: int, duration: float) -> tuple[float, int, float]:
    """Hs 30 m from the paddle, the number of breaking events, and their share of the work done."""
    changes = {
        "wavemaker.motion.significant_height": height,
        "wavemaker.motion.seed": seed,
        "numerics.modes": modes,
        "time.duration": duration,
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sea.yaml"
        path.write_text(CASE)
        case = wavetank.load_case(path, [f"{key}={value}" for key, value in changes.items()])
        try:
            result = wavetank.run(case, path.with_suffix(".h5"))
        except wavetank.RunError as error:
            print(f"Hs {height}, seed {seed}, {modes} modes: {error}", file=sys.stderr)
            return float("nan"), 0, float("nan")
        gauges, budget = result["gauges"], result["diagnostics"]
        settled = gauges["elevation"][gauges["time"] > min(40, duration / 2)]
        share = budget["dissipated_breaking"][-1] / budget["work"][-1]
        return 4 * float(settled.std()), result["breaking"].n_frames, float(share)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=1800)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    seas, passed = list(itertools.product(HEIGHTS, SEEDS)), True
    print(
        "| Hs asked (m) | seed | Hs at 30 m: 512, 1024, 2048 modes | change | events | share lost |"
    )
    print("|---|---|---|---|---|---|", flush=True)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        runs = [[pool.submit(run_sea, *sea, m, arguments.duration) for m in MODES] for sea in seas]
        for (height, seed), futures in zip(seas, runs, strict=True):
            found, events, shares = zip(*(future.result() for future in futures), strict=True)
            change = abs(found[1] / found[2] - 1)
            passed &= change < AGREEMENT and found[0] > 0
            heights = ", ".join(f"{each:.4f}" for each in found)
            row = height, seed, heights, f"{change:.2%}", events[2], f"{shares[2]:.1%}"
            print("| " + " | ".join(map(str, row)) + " |", flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
