"""Measures speed and memory as ratios within one run, and prints them as a Markdown table.

Run it on an idle machine. docs/performance.md says how long it takes.
"""

import argparse
import os
import sys
from importlib import import_module
from pathlib import Path

PARTS = ("right_hand_side", "runs", "sweeps", "overview", "growth", "estimates", "storm")
COMPARISONS = ("release", "surf", "hos_nwt")


def verdict(value: float, target: str) -> str:
    words = target.split()
    if words[:2] not in (["at", "most"], ["at", "least"]):
        return ""
    met = value <= float(words[2]) if words[1] == "most" else value >= float(words[2])
    return "met" if met else "**missed**"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    names = ", ".join(PARTS + COMPARISONS)
    parser.add_argument("parts", nargs="*", help=f"any of {names} (default: all)")
    parser.add_argument("--release", type=Path, help="an earlier wavetank's executable")
    parser.add_argument("--data", type=Path, help="the folder that holds lab/ and peers/")
    parser.add_argument("--hos-nwt", type=Path, help="an HOS-NWT executable to compare with")
    parser.add_argument("--case", type=Path, action="append", default=[], help="one more for surf")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS + COMPARISONS):
        parser.error(f"there is no part {unknown.pop()}. Choose from {names}.")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path[0] = str(Path(__file__).parents[1])
    print("| measure | value | target | |\n|---|---|---|---|")
    needs = {"release": "release", "surf": "release", "hos_nwt": "data"}
    inputs = {"release": [arguments.release], "hos_nwt": [arguments.hos_nwt, arguments.data]}
    inputs["surf"] = [arguments.release, arguments.data, arguments.case]
    for part in arguments.parts or PARTS + COMPARISONS:
        if part in needs and not getattr(arguments, needs[part]):
            print(f"Leaving out {part}, which needs --{needs[part]}.", file=sys.stderr)
            continue
        given = inputs.get(part, [])
        for what, value, target in import_module(f"scripts.benchmarks.{part}").measure(*given):
            print(f"| {what} | {value:.3g} | {target} | {verdict(value, target)} |", flush=True)


if __name__ == "__main__":
    main()
