"""The functions that `wavetank` itself offers."""

from wavetank.interface.analysing import analyse
from wavetank.interface.cases import check, load_case
from wavetank.interface.result import open_result
from wavetank.interface.running import run
from wavetank.interface.searching import converge, match
from wavetank.interface.sweeping import sweep

__all__ = ["analyse", "check", "converge", "load_case", "match", "open_result", "run", "sweep"]
