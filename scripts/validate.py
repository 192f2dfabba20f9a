"""Compares wavetank with laboratories, exact waves and HOS-NWT, in about an hour of CPU time.

    python -m scripts.validate DATA [STUDY ...]

It redraws docs/images/validation_*.png, and rewrites the tables in docs/validation.md.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from scripts.validation import (
    absorption,
    accuracy,
    clean_waves,
    convergence,
    dikes,
    exact,
    handover,
    initial_waves,
    laboratories,
    long_runs,
    matching,
    peers,
    run_up,
    seawall,
    shallows,
    surf,
    wedge,
)
from scripts.validation.drawing import IMAGES, look, save
from scripts.validation.page import Findings, rewrite

SavedRun = Callable[[Path, Path], Findings]

STUDIES: dict[str, tuple[SavedRun, list[str]]] = {
    "exact": (exact.study, ["lab/steady_waves"]),
    "initial_waves": (initial_waves.study, []),
    "marin_focused": (laboratories.marin_focused, ["lab/marin_focused"]),
    "marin_flap": (laboratories.marin_flap, ["lab/marin_flap"]),
    "nantes_flap": (laboratories.nantes_flap, ["lab/nantes_flap"]),
    "dingemans": (laboratories.dingemans, ["lab/dingemans_bar"]),
    "composite_beach": (laboratories.composite_beach, ["lab/composite_beach"]),
    "ciemito_wall": (laboratories.ciemito_wall, ["lab/ciemito_wall"]),
    "shallows": (shallows.study, []),
    "runup_theory": (run_up.theory, ["lab/runup_theory"]),
    "synolakis": (run_up.laboratory, ["lab/synolakis_runup"]),
    "ting_kirby": (surf.ting_kirby, ["lab/ting_kirby"]),
    "hansen_svendsen": (surf.hansen_svendsen, ["lab/hansen_svendsen"]),
    "mase_kirby": (surf.mase_kirby, ["lab/mase_kirby"]),
    "wedge": (wedge.study, ["lab/ting_kirby", "lab/hansen_svendsen", "lab/mase_kirby"]),
    "handover": (handover.study, []),
    "dike_run_up": (dikes.dike_run_up, []),
    "clash": (dikes.clash, ["lab/clash_smooth"]),
    "seawall": (seawall.study, ["lab/hsiao_lin_seawall"]),
    "long_runs": (long_runs.study, []),
    "absorption": (absorption.study, []),
    "steady_paddle": (clean_waves.steady, []),
    "second_order": (clean_waves.second_order, []),
    "match_marin": (matching.marin, ["lab/marin_focused", "lab/marin_flap"]),
    "match_bar": (matching.bar, []),
    "match_sea": (matching.breaking_sea, []),
    "hos_nwt": (peers.study, ["peers/piston", "peers/flap", "peers/irregular"]),
    "convergence": (convergence.study, ["peers/irregular"]),
    "accuracy": (accuracy.study, []),
}
"""Each study, and the folders that it reads."""


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the folder that holds lab/ and peers/")
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(STUDIES)} (default: all)")
    arguments = parser.parse_args()
    if not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder.")
    if unknown := set(arguments.studies) - set(STUDIES):
        parser.error(f"there is no study {unknown.pop()}. Choose from {', '.join(STUDIES)}.")

    for name in arguments.studies or STUDIES:
        study, folders = STUDIES[name]
        if missing := [folder for folder in folders if not (arguments.data / folder).is_dir()]:
            print(f"{name}: skipped, and left as it was, for want of {', '.join(missing)}.")
            continue
        with tempfile.TemporaryDirectory() as work, look():
            findings = study(arguments.data, Path(work))
            if findings.figure:
                save(findings.figure, IMAGES / f"validation_{name}.png")
        rewrite(name, findings)
        print(f"{name}: {findings.headline}", flush=True)


if __name__ == "__main__":
    main()
