"""summary.csv: a row for each member."""

import csv
import io
import math
from typing import Any

from wavetank.batch.folder import LOCK_PATIENCE, SUMMARY, Sweep
from wavetank.batch.outcomes import Outcome, all_ended, outcome_of
from wavetank.files import disk_errors, publish
from wavetank.results import lock

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_ALWAYS_REBUILT = 200  # members


def write_summary(sweep: Sweep) -> list[Outcome]:
    """Under a lock, so that an older view never replaces a newer one."""
    path = sweep.folder / SUMMARY
    with disk_errors(path), lock.writing(path, LOCK_PATIENCE):
        outcomes = [outcome_of(sweep, number) for number in range(len(sweep.members))]
        publish(path, _as_csv(sweep, outcomes).encode())
    return outcomes


def is_worth_rebuilding(sweep: Sweep) -> bool:
    """After one task. If each of thousands read all the others, the file system would suffer."""
    return len(sweep.members) <= _ALWAYS_REBUILT or all_ended(sweep)


def _as_csv(sweep: Sweep, outcomes: list[Outcome]) -> str:
    names = list({name: None for outcome in outcomes for name in outcome.statistics or ()})
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(["member", *sweep.recipe.keys, "status", "wall_seconds", *names])
    for number, (member, outcome) in enumerate(zip(sweep.members, outcomes, strict=True)):
        values = map(_value_cell, member.values, sweep.recipe.meanings(member.values))
        figures = ((outcome.statistics or {}).get(name, math.nan) for name in names)
        cells = ("" if math.isnan(figure) else f"{figure:.9g}" for figure in figures)
        rows.writerow([number, *values, outcome.status, outcome.wall_seconds, *cells])
    return text.getvalue()


def _value_cell(written: str, value: Any) -> str:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return str(value)
    text = value if isinstance(value, str) else written
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text
