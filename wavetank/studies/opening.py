"""Gives a result its description, even if its format is too old to hold one."""

from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.results.description import Description
from wavetank.results.reader import Result, stored_case


def saved_run(result: Result) -> SavedRun:
    if text := result.attrs.get("description"):
        return SavedRun(result, Description.from_json(text))
    from wavetank.setup.plan import describe_tank

    return SavedRun(result, describe_tank(stored_case(result)))
