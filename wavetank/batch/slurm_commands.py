"""Calls Slurm's commands, safe from the variables that would change what they do."""

import os
import subprocess

from wavetank.errors import WavetankError

_PATIENCE = 120  # seconds for the controller to answer

OVERRULING = tuple(
    f"SBATCH_{name}" for name in ("SIGNAL", "REQUEUE", "NO_REQUEUE", "ARRAY_INX", "OPEN_MODE")
)
"""These outrank lines of the script that a sweep depends on."""
_WITHHELD = (*OVERRULING, "SBATCH_WAIT")


def call(command: list[str], given: str = "") -> subprocess.CompletedProcess[str]:
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in _WITHHELD and not name.startswith("SQUEUE_")
    }
    try:
        done = subprocess.run(
            command,
            input=given,
            capture_output=True,
            text=True,
            errors="surrogateescape",
            timeout=_PATIENCE,
            env=environment,
        )
    except OSError:
        raise WavetankError(
            f"{command[0]} cannot be run here. Submit from a Slurm cluster, "
            "or see the script with --dry-run."
        ) from None
    except subprocess.TimeoutExpired:
        raise WavetankError(f"{command[0]} got no answer. Check squeue, and try again.") from None
    if done.returncode:
        raise WavetankError(done.stderr.strip() or f"{command[0]} failed, and gave no reason.")
    return done


def on_cluster(name: str) -> list[str]:
    """The option that addresses a cluster. With no name, it is the local one."""
    return [f"--clusters={name}"] if name else []
