"""The loop that every kind of target shares, and its report."""

from collections.abc import Callable
from typing import Any

from wavetank.arrays import Reals
from wavetank.case.case import CaseError
from wavetank.errors import InputError, RunError
from wavetank.studies.match.bench import Bench, about_signal
from wavetank.studies.match.goal import Attempt, Goal
from wavetank.wording import counted

_PROGRESS = 0.98  # of the error: a smaller gain is kept, but is no reason to try the same again
_ABSORBING = "The signal, its stroke and its speed leave out what the paddle adds to absorb waves."


class Search:
    """Tries what the goal proposes from the best attempt, until nothing proposed is better."""

    def __init__(self, goal: Goal, bench: Bench, announce: Callable[[str], None]) -> None:
        self._goal, self._bench, self._announce = goal, bench, announce
        self._history: list[dict[str, Any]] = []
        self._failure: str | None = None

    def improve(self, accuracy: float, keep: Callable[[Reals], None]) -> Attempt:
        """`keep` is given each signal that is the best so far."""
        best, proposals = None, self._goal.openings()
        while self._bench.runs_left and (controls := next(proposals, None)) is not None:
            attempt = self._try(controls)
            if attempt is None or (best and attempt.score.error >= best.score.error):
                continue
            keep(attempt.trial.positions)
            if attempt.score.error <= accuracy:
                return attempt
            if best is None or attempt.score.error < _PROGRESS * best.score.error:
                proposals = self._goal.proposals(attempt)
            best = attempt
        if best is None:
            error = RunError if self._bench.runs else InputError
            raise error(f"no signal could be run: {self._failure} Ask for lower waves.")
        return best

    def _try(self, controls: Reals) -> Attempt | None:
        try:
            trial = self._bench.play(self._goal.signal(controls), self._goal.places)
        except CaseError as error:
            self._failure = about_signal(error.lines[0])
            return None
        except RunError as error:
            self._failure = str(error)
            self._history.append({"run": self._bench.runs, "error": None})
            self._announce(f"run {self._bench.runs}: {error}")
            return None
        score = self._goal.judge(controls, trial)
        self._history.append({"run": self._bench.runs, "error": score.error} | score.figures)
        self._announce(f"run {self._bench.runs}: error {score.error:.1%}; {score.summary}")
        self._goal.latest = Attempt(controls, trial, score)
        return self._goal.latest

    def report(self, best: Attempt, accuracy: float) -> dict[str, Any]:
        _, trial, score = best
        stroke, speed = self._bench.extremes(trial.positions)
        reached = score.error <= accuracy
        return {
            "accuracy": accuracy,
            "reached": reached,
            "error": score.error,
            "summary": score.summary,
            **score.figures,
            "window": self._goal.window,
            "stroke": stroke,
            "speed": speed,
            "runs": self._bench.runs,
            "iterations": self._history,
            "obstacles": [] if reached else self._obstacles(best),
            "notes": [*self._goal.notes, *[_ABSORBING] * self._bench.paddle.settings.absorption],
            "warnings": [*dict.fromkeys([*self._bench.site.findings.warnings, *trial.warnings])],
        }

    def _obstacles(self, best: Attempt) -> list[str]:
        found = [*filter(None, [best.trial.held_back]), *self._goal.obstacles(best)]
        if best.trial.broke:
            found.append(
                f"waves broke {counted(best.trial.broke, 'time')}, which no signal undoes."
            )
        damping = self._bench.case.settings.damping
        if not (
            damping.beaches or damping.absorbs("right") or self._bench.paddle.settings.absorption
        ):
            found.append(
                "nothing absorbs the waves, so their echoes may be in the way. "
                "Add a beach, or wavemaker.absorption."
            )
        if self._failure:
            found.append(f"a further correction could not be run: {self._failure}")
        if not self._bench.runs_left:
            found.append(f"all {self._bench.runs} runs were used. Allow more with --runs.")
        return found or ["no further correction brought the waves nearer."]
