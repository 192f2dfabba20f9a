"""Gives a result its description, even if its format is too old to hold one."""

from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.start_up import as_recorded
from wavetank.results.description import Description
from wavetank.results.reader import Result, stored_case


def saved_run(result: Result) -> SavedRun:
    saved = SavedRun(result, _description(result))
    saved.tank = as_recorded(saved)
    return saved


def _description(result: Result) -> Description:
    if text := result.attrs.get("description"):
        return Description.from_json(text)
    from wavetank.setup.plan import describe_tank

    return describe_tank(stored_case(result))
