"""The sliding wedge on the beaches that the shallows are tested on, at its usual cut-offs."""

from pathlib import Path

from scripts.validation import run_up, surf
from scripts.validation.page import Findings, table


def study(data: Path, work: Path) -> Findings:
    rows = [
        [
            name,
            f"{1e3 * cutoff:g} mm",
            beach(data, work, f"numerics.cutoff_depth={cutoff}").headline,
        ]
        for name, beach, cutoff in (
            ("Ting and Kirby", surf.ting_kirby, 0.0205),
            ("Hansen and Svendsen", surf.hansen_svendsen, 0.0122),
            ("Mase and Kirby", surf.mase_kirby, 0.0168),
        )
    ]
    settings = "damping.friction.drag=0", "numerics.cutoff_depth=0.004"
    ratio = run_up.run_up(run_up.solitary_on_a_beach(0.0185, 60, work, *settings)) / run_up.law(
        0.0185
    )
    rows.append(["Synolakis' law", "0.004 depths", f"run-up is {ratio:.3f} of it"])
    return Findings(
        f"{rows[2][2]} on Mase and Kirby's beach", table(["case", "cut-off", "result"], *rows)
    )
