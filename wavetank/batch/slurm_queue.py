"""Remembers a sweep's jobs, so that a member which waits in the queue is not submitted twice."""

import json
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from wavetank.batch.folder import LOCK_PATIENCE
from wavetank.batch.slurm_commands import call, on_cluster
from wavetank.errors import WavetankError
from wavetank.files import disk_errors, publish
from wavetank.results import lock

_JOBS = ".jobs.json"


class Job(NamedTuple):
    id: str
    cluster: str
    first: int
    """The member that task 0 stands for."""


class Queue:
    def __init__(self, folder: Path) -> None:
        self._path, self._home = folder / _JOBS, str(folder.resolve())
        self._jobs: list[Job] = []
        self.members: set[int] = set()
        """Those that Slurm holds a task for."""
        remembered = self._read() if shutil.which("squeue") else []
        for cluster in {job.cluster for job in remembered}:
            jobs = {job.id: job for job in remembered if job.cluster == cluster}
            tasks = [(jobs[id], task) for id, task in self._tasks(cluster, [*jobs]) if id in jobs]
            self._jobs += {job for job, _ in tasks}
            self.members |= {job.first + int(task) for job, task in tasks}

    def add(self, job: Job) -> None:
        self._jobs.append(job)
        publish(self._path, json.dumps({self._home: self._jobs}).encode())

    def _read(self) -> list[Job]:
        """Jobs are filed under the folder's path, since they do nothing for a copy of it."""
        try:
            jobs = json.loads(self._path.read_bytes())[self._home]
            return [Job(str(id), str(cluster), int(first)) for id, cluster, first in jobs]
        except (OSError, ValueError, TypeError, KeyError):
            return []

    def _tasks(self, cluster: str, ids: list[str]) -> list[tuple[str, str]]:
        command = ["squeue", *on_cluster(cluster), "--noheader", "--array", "--format=%i"]
        try:
            listing = call([*command, f"--jobs={','.join(ids)}"]).stdout
        except WavetankError as error:
            if "Invalid job id" in str(error):  # Slurm soon forgets a job that has ended
                return []
            raise WavetankError(
                f"{error}\nMembers may still be queued. Try again, or delete {self._path} to "
                "submit them regardless."
            ) from None
        return re.findall(r"(\d+)_(\d+)", listing)


@contextmanager
def submitting(folder: Path) -> Iterator[Queue]:
    """One submission at a time, so that each sees the jobs of the one before."""
    with disk_errors(folder), lock.writing(folder / _JOBS, LOCK_PATIENCE):
        yield Queue(folder)
