"""The commands `run` and `info`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import options
from wavetank.interface.arguments import seconds
from wavetank.interface.cases import read_unverified, result_path
from wavetank.interface.progress import clock
from wavetank.interface.running import run_into
from wavetank.simulation.stopping import Stopper


def run(
    case: options.CaseArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The result file.")
    ] = None,
    overrides: options.Overrides = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing result.")] = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on from the result's checkpoint, if it has one.")
    ] = False,
    max_walltime: options.MaxWalltime = None,
    quiet: options.Quiet = False,
) -> None:
    """Run a case, and write its result as HDF5."""
    stopper = Stopper(seconds(max_walltime))
    stopper.catch_signals()
    from wavetank.results.summary import summarise

    loaded = read_unverified(case, overrides)
    path = result_path(loaded, output)
    assert path
    result = run_into(path, loaded, stopper, force=force, resume=resume, quiet=quiet)
    if not quiet:
        print(describe(summarise(result)))


def info(result: options.ResultArgument, as_json: options.AsJson = False) -> None:
    """Show a result's status, settings and conservation errors. Works during a run."""
    import yaml

    from wavetank.interface.result import open_result
    from wavetank.results.summary import summarise

    opened = open_result(result)
    summary, case = summarise(opened), opened.attrs["case"]
    if as_json:
        print(json.dumps(summary | {"case": yaml.safe_load(case)}, indent=2))
        return
    print(describe(summary))
    for text in summary["warnings"]:
        print(f"  warning: {text}")
    print("  rows:", ", ".join(f"{name} {count}" for name, count in summary["frames"].items()))
    print(f"  written by wavetank {summary['wavetank_version']}\n\n{_brief(yaml.safe_load(case))}")


def describe(summary: dict[str, Any]) -> str:
    simulated, errors = summary["time"] - summary["start_time"], summary["conservation"]
    seconds = max(summary["wall_seconds"], 1e-9)
    lines = [
        f"{summary['file']}: {summary['status']}",
        summary["title"],
        summary["message"],
        f"{simulated:.6g} of {summary['end_time'] - summary['start_time']:.6g} s in "
        f"{clock(seconds)} ({simulated / seconds:.3g} x real time), "
        f"{summary['modes']} modes, {summary['steps']} steps",
    ]
    if errors:
        lines.append(
            f"conservation errors: volume {errors['volume_error']:.1e}, "
            f"energy {errors['energy_error']:.1e}"
        )
    if count := summary["breaking_events"]:
        fraction = errors["breaking_share"]
        lines.append(f"breaking events: {count}, which took {fraction:.1%} of the energy")
    return "\n  ".join(line for line in lines + summary["notes"] if line)


def _brief(value: Any) -> str:
    """Settings on a line for each section, without the keys that are unset."""
    if isinstance(value, dict):
        given = {key: inner for key, inner in value.items() if inner not in (None, "", [])}
        if "geometry" in given:
            return "\n".join(f"{key}: {_brief(inner)}" for key, inner in given.items())
        return "{" + ", ".join(f"{key}: {_brief(inner)}" for key, inner in given.items()) + "}"
    if isinstance(value, list):
        more = [f"... {len(value) - 8} more"] if len(value) > 8 else []
        return "[" + ", ".join([*map(_brief, value[:8]), *more]) + "]"
    return f"{value:.6g}" if isinstance(value, float) else str(value)
