"""Reads what format 1 left implicit: the order of its datasets, and its checkpoint's positions."""

from wavetank.results.slots import Checkpoint

DATASETS = {
    "gauges": "time x elevation",
    "probes": "time x y pressure u v",
    "surface": "time x y potential",
    "field": "time x y pressure u v potential",
    "wavemaker": "time position velocity force angle moment",
    "diagnostics": "time volume volume_added energy work dissipated dissipated_breaking "
    "dissipated_modal spectral_tail",
    "bed": "time x y",
    "state": "time eta phi",
    "breaking": "time x height duration energy",
}


def migrate(old: Checkpoint) -> Checkpoint:
    trace, (volume, added, modal_power, last_jump) = old["trace"], old["march"]["totals"]
    stepper = {"control": old["stepper"]["control"]}
    for key, suffix in (("state", ""), ("rates", "_rate")):
        waves = old["stepper"][key]
        eta, phi = waves.view(float).reshape(*waves.shape, -1)
        stepper |= {f"eta{suffix}": eta, f"phi{suffix}": phi}

    clock = {name: trace[name] for name in ("times", "integrated")}
    budget = clock | {"volume_booked": added, "breaking_booked": old["breaking"]["lost"]}
    # The work was the paddle's or else the bed's, and only the one that the tank has is restored.
    for part, column in (("left", 0), ("bed", 0), ("beaches", 1), ("modal", 2)):
        budget[f"{part}_samples"] = trace["samples"][:, [column]]
        budget[f"{part}_totals"] = trace["totals"][[column]]
    return {
        "stepper": stepper,
        "budget": budget,
        "simulation": {"last_jump": last_jump},
        "volume": {"target": volume},
        "modal": {"power": modal_power},
        "breaking": {"events": old["breaking"]["events"]},
        "recorder": clock
        | {
            "wavemaker_samples": trace["samples"][:, 3:5],
            "gauges_samples": trace["samples"][:, 5:],
        },
        "rows": old["rows"],
        "run": old["run"],
    }
