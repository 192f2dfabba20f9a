"""Runs seeded, random, realistic flumes on default settings, and counts those that finish."""

import argparse
import gc
import json
import math
import random
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import wavetank
from wavetank.results.summary import summarise
from wavetank.waves.theory import Water

Section = dict[str, Any]


def draw(seed: int, kind: str = "flume") -> Section:
    """A case that `check` accepts, unless its paddle is asked for more than a paddle can do."""
    chance = random.Random(seed)
    depth = 10 ** chance.uniform(-0.8, 1.5)
    water = Water(depth)
    k = math.exp(chance.uniform(math.log(0.4), math.log(2.5))) / depth
    period, wavelength = math.tau / float(water.frequency(k)), math.tau / k
    wavemaker = _wavemaker(chance, water, period)
    is_solitary = wavemaker["motion"]["kind"] == "solitary"
    toe = chance.uniform(1, 2) * (8 * depth if is_solitary else max(wavelength, 4 * depth))
    if kind != "flume":
        shore = _with_beach if kind == "beach" else _with_dike
        return shore(chance, wavemaker, water, period, toe)
    points = _bed(chance, toe, depth)
    last_x, last_depth = points[-1]
    last_wavelength = math.tau / float(Water(last_depth).wavenumber(math.tau / period))
    length = last_x + chance.uniform(0.1, 1.5) * last_wavelength
    case: Section = {"wavemaker": wavemaker}
    if chance.random() < 0.5:
        case["damping"] = {"beach": {"start": length, "end": length + 2 * last_wavelength}}
        length += 2 * last_wavelength
    is_gentle = all(b[0] - a[0] > 3 * abs(b[1] - a[1]) for a, b in pairwise(points))
    bed = "smooth" if is_gentle and chance.random() < 0.4 else "polygon"
    crossing = length / float(water.group_speed(k)) * 1.3
    periods = 18 if wavemaker["motion"]["kind"] == "irregular" else 10
    return case | {
        "geometry": {"kind": bed, "length": length, "points": points},
        "time": {"duration": crossing + periods * period},
        "output": {"gauges": {"x": [toe, length]}, "field": False},
    }


def _with_beach(
    chance: random.Random, wavemaker: Section, water: Water, period: float, toe: float
) -> Section:
    """A slope from 1:60 to 1:1, which may have a bar, a berm, or a change of slope in the swash."""
    depth, run = water.depth, math.exp(chance.uniform(0, math.log(60)))
    shape = chance.choice(["plane", "plane", "bar", "berm", "bend"])
    sides = [(run, -0.8 * depth)]  # each has its run for a unit rise, and the depth where it ends
    if shape == "bar":
        crest = chance.uniform(0.15, 0.4) * depth
        sides[:0] = [(run, crest), (-max(run / 2, 2), 1.5 * crest)]
    elif shape == "berm":
        level = chance.uniform(-0.1, 0.15) * depth
        sides[:0] = [(run, level), (chance.uniform(30, 100), level - 0.02 * depth)]
    elif shape == "bend":
        upper = max(run * chance.choice([0.3, 2.5]), 1)
        sides = [(run, chance.uniform(-0.15, 0.15) * depth), (upper, -0.8 * depth)]
    points = [[toe, depth]]
    for side_run, end in sides:
        points.append([points[-1][0] + side_run * (points[-1][1] - end), end])
    speed = float(water.group_speed(water.wavenumber(math.tau / period)))
    crossing = (toe + 2 * run * depth) / speed
    periods = 12 if wavemaker["motion"]["kind"] == "irregular" else 7
    return {
        "geometry": {"kind": "polygon", "length": points[-1][0], "points": points},
        "wavemaker": wavemaker | {"absorption": chance.random() < 0.5},
        "time": {"duration": crossing + periods * period},
        "output": {"gauges": {"x": [toe]}, "field": False},
    }


def _with_dike(
    chance: random.Random, wavemaker: Section, water: Water, period: float, toe: float
) -> Section:
    """A face from 1:8 to vertical, perhaps behind a foreshore or under a crown wall. Behind its
    crest is an outfall, a polder, a lagoon or the sea."""
    depth, motion = water.depth, wavemaker["motion"]
    height = motion.get("height") or motion["significant_height"]
    points = [[toe, depth]]

    def go(run: float, to: float) -> None:
        points.append([points[-1][0] + run, to])

    if chance.random() < 0.5:
        foot = chance.uniform(0.05, 0.7) * depth
        go(chance.uniform(10, 50) * (depth - foot), foot)
    run = chance.choice([0, chance.uniform(0.1, 1), *(chance.uniform(1, 8) for _ in range(3))])
    go(run * (points[-1][1] + (top := chance.uniform(0, 2) * height)), -top)
    if chance.random() < 0.3:
        go(chance.uniform(0.5, 3) * height, -top)
        go(0, -top - chance.uniform(0.2, 1) * height)
    geometry: Section = {"kind": "polygon", "points": points}
    case: Section = {"wavemaker": wavemaker | {"absorption": chance.random() < 0.7}}
    behind = chance.choice(["outfall", "polder", "lagoon", "sea"])
    go(chance.choice([0, chance.uniform(0.2, 4)]) * height, points[-1][1])
    if behind == "outfall":
        geometry["outfall"] = True
    else:
        floor = depth if behind == "sea" else chance.uniform(0.05, 0.5) * depth
        go(chance.choice([0, 1.5, 3]) * (floor - points[-1][1]), floor)
        go(chance.uniform(3, 12) * depth, floor)
        if behind == "sea":
            case["damping"] = {"absorbing_walls": "right"}
        else:
            geometry["level_behind"] = "dry" if behind == "polder" else -floor / 2
    crossing = 1.5 * points[-1][0] / float(water.group_speed(water.wavenumber(math.tau / period)))
    return case | {
        "geometry": geometry | {"length": points[-1][0]},
        "time": {"duration": crossing + 15 * period},
        "output": {"gauges": {"x": [toe]}, "field": False},
    }


def _wavemaker(chance: random.Random, water: Water, period: float) -> Section:
    """Waves from gentle ones up to those that break at the paddle."""
    share, highest = chance.uniform(0.1, 1), water.highest_wave_of_period(period)
    kind = chance.choice(["regular", "regular", "irregular", "irregular", "solitary"])
    if kind == "solitary":
        return {"kind": "piston", "motion": {"kind": kind, "height": 0.7 * share * water.depth}}
    motion: Section = {"kind": kind, "period": period, "height": 0.9 * share * highest}
    if kind == "irregular":
        motion = {"kind": kind, "peak_period": period, "significant_height": 0.55 * share * highest}
        motion["seed"] = chance.randrange(1000)
    if water.wavenumber(math.tau / period) * water.depth > 1.2 and chance.random() < 0.5:
        return {"kind": "flap", "hinge_depth": water.depth, "motion": motion}
    return {"kind": "piston", "motion": motion}


def _bed(chance: random.Random, toe: float, depth: float) -> list[list[float]]:
    """A slope, a step, a reef or a bar, under a tenth to a half of the depth."""
    cover = depth * math.exp(chance.uniform(math.log(0.1), math.log(0.5)))
    shape = chance.choice(["slope", "step", "reef", "bar"])
    run = {"slope": (8, 30), "step": (0, 0), "reef": (1, 8), "bar": (1.5, 12)}[shape]
    top = toe + chance.uniform(*run) * (depth - cover)
    points = [[toe, depth], [top, cover]]
    if shape in ("reef", "bar"):
        points.append([top + chance.uniform(0.5, 6 if shape == "reef" else 3) * depth, cover])
    if shape == "bar":
        lee = chance.uniform(0.6, 1) * depth
        points.append([points[-1][0] + chance.uniform(1.5, 6) * (lee - cover), lee])
    return points


def run(seed: int, kind: str, folder: Path) -> wavetank.RunError | dict[str, Any]:
    """The run's summary, or why it stopped. Raises InputError if the case is refused."""
    path = folder / f"{kind}{seed}.yaml"
    path.write_text(json.dumps(draw(seed, kind)))
    try:
        return summarise(wavetank.run(path, path.with_suffix(".h5"), force=True))
    except wavetank.RunError as error:
        return error


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--count", type=int, default=60, help="how many valid cases to run")
    parser.set_defaults(kind="flume")
    for flag, kind in ("--beaches", "beach"), ("--dikes", "dike"):
        text = f"end each flume in a {kind}"
        parser.add_argument(flag, action="store_const", const=kind, dest="kind", help=text)
    parser.add_argument("--keep", type=Path, help="a folder for the cases and their results")
    arguments = parser.parse_args()
    seed, ran, finished = arguments.first, 0, 0
    with tempfile.TemporaryDirectory() as scratch:
        (folder := arguments.keep or Path(scratch)).mkdir(exist_ok=True)
        while ran < arguments.count:
            began = time.process_time()
            try:
                outcome = run(seed, arguments.kind, folder)
            except wavetank.InputError as refusal:
                print(f"{seed}: refused: {refusal}", flush=True)
            else:
                ran += 1
                if isinstance(outcome, dict):
                    finished += 1
                    errors = outcome["conservation"]
                    print(
                        f"{seed}: {time.process_time() - began:.0f} s, {outcome['modes']} modes, "
                        f"{outcome['steps']} steps, energy error {errors['energy_error']:.1%}, "
                        f"lost to breaking {errors['breaking_share']:.0%} and to modal damping "
                        f"{errors['modal_share']:.0%}",
                        flush=True,
                    )
                else:
                    print(f"{seed}: STOPPED: {outcome}", flush=True)
            seed += 1
            gc.collect()  # a map's tables are large, and too few objects to prompt it
    print(f"{finished} of {ran} finished.")
    raise SystemExit(ran - finished > 1)


if __name__ == "__main__":
    main()
