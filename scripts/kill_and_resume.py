"""Kills real runs at seeded random moments, resumes them, and compares with runs left alone.

    python -m scripts.kill_and_resume [--kills 100] [--seed 0]

It takes a few minutes, and fails if any dataset differs by more than 1e-9 of its own range.
"""

import argparse
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import wavetank
from wavetank.results.reader import Result, read_report

TOLERANCE = 1e-9
CASES = {
    "breaking": """
geometry: {kind: flat, length: 50, depth: 2}
wavemaker:
  kind: piston
  motion: {kind: irregular, significant_height: 0.45, peak_period: 2, seed: 1}
damping: {beach: {start: 38, end: 50}}
time: {duration: 150}
numerics: {modes: 512}
output: {gauges: {x: [5, 15, 25]}}
""",
    "flap": """
geometry: {kind: flat, length: 20, depth: 1}
wavemaker:
  kind: flap
  hinge_depth: 0.8
  motion: {kind: regular, period: 1.2, height: 0.08}
damping: {beach: {start: 14, end: 20}}
time: {duration: 100}
output:
  gauges: {x: [4, 8]}
  probes: {points: [[5, -0.4], [6, 0.01]], interval: 0.1}
""",
    "moving-bed": """
geometry: {kind: smooth, length: 20, depth: "1 - 0.05*exp(-(x-6)^2)*sin(2*min(t, 9))"}
damping: {beach: {start: 14, end: 20}}
time: {duration: 60}
output: {gauges: {x: [6, 12]}}
""",
    "hos": """
geometry: {kind: flat, length: 10, depth: 1, ends: periodic}
initial: {kind: linear, height: 0.05, wavelength: 2.5}
time: {duration: 30}
numerics: {model: hos, order: 3, modes: 32}
output: {gauges: {x: [1]}}
""",
}
_SIGNALS = [signal.SIGKILL] * 5 + [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1]


def start(case: Path, output: Path, *options: str) -> subprocess.Popen[str]:
    command = [sys.executable, "-m", "wavetank", "run", str(case), "-o", str(output), *options]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def wait_until_running(process: subprocess.Popen[str], output: Path) -> None:
    while process.poll() is None and not (
        output.exists() and read_report(Result(output))["status"] == "running"
    ):
        time.sleep(0.01)


def differences(found: Result, expected: Result, partial: bool = False) -> dict[str, float]:
    """Each dataset that is not equal bit for bit, with its error over its range."""
    errors = {}
    with found, expected:
        for group, records in expected.items():
            written = found[group]
            for name, values in records.items():
                other = written[name]
                values = values[: len(other)] if partial else values
                if values.dtype == object:  # names
                    continue
                if other.shape != values.shape or (np.isnan(other) != np.isnan(values)).any():
                    errors[f"{group}/{name}"] = np.inf
                elif not np.array_equal(other, values, equal_nan=True):
                    size = np.nanmax(values) - np.nanmin(values)
                    errors[f"{group}/{name}"] = np.nanmax(np.abs(other - values)) / size
    return errors


def harass(
    case: Path, output: Path, alone: Result, chance: random.Random, longest: float, most: int
) -> tuple[int, dict[str, float]]:
    """Stop a run up to `most` times, at most `longest` seconds in, and then let it finish.

    Gives the number of outright kills, and the worst differences that the file ever showed.
    """
    kills, worst = 0, dict[str, float]()
    for attempt in range(most + 1):
        process, number = start(case, output, "--resume"), chance.choice(_SIGNALS)
        if attempt < most:
            # Some kills fall in the start-up, while the file is being made or reopened.
            if number != signal.SIGKILL or chance.random() < 0.8:
                wait_until_running(process, output)
            time.sleep(chance.uniform(0, longest))
            process.send_signal(number)
        _, errors = process.communicate(timeout=600)
        if process.returncode not in (0, -number if number == signal.SIGKILL else 75):
            raise AssertionError(f"{case.stem} exited {process.returncode}: {errors}")
        kills += process.returncode == -signal.SIGKILL
        if output.exists():
            for name, error in differences(Result(output), alone, process.returncode != 0).items():
                worst[name] = max(error, worst.get(name, 0))
        if process.returncode == 0:
            break
    return kills, worst


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--kills", type=int, default=100, help="SIGKILLs, besides other signals")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    chance, total, losses = random.Random(options.seed), 0, 0
    with tempfile.TemporaryDirectory() as folder:
        for index, (name, text) in enumerate(CASES.items(), 1):
            case, output = Path(folder, f"{name}.yaml"), Path(folder, f"{name}.h5")
            case.write_text(text)
            alone = wavetank.run(case, Path(folder, f"{name}-alone.h5"))
            while total < options.kills * index / len(CASES):
                output.unlink(missing_ok=True)
                kills, worst = harass(case, output, alone, chance, longest=1.6, most=12)
                total += kills
                losses += max(worst.values(), default=0) > TOLERANCE
                errors = ", ".join(f"{key} {error:.0e}" for key, error in worst.items())
                print(f"{name}: {kills} kills; {errors or 'equal bit for bit'}", flush=True)
    print(f"{total} kills, {losses} runs with a loss")
    return int(losses > 0)


if __name__ == "__main__":
    sys.exit(main())
