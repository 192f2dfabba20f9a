"""From the `wavemaker.motion` section to a paddle's motion, through linear transfer functions."""

from importlib import import_module
from typing import Any

from wavetank.setup.motions.design import Design, PaddleContext

# Each kind is designed by the function of its name in this module, which is loaded only then.
_HOMES = {
    "regular": "single",
    "steady": "single",
    "solitary": "single",
    "irregular": "spectral",
    "focused": "spectral",
    "components": "spectral",
    "signal": "measured",
    "record": "record",
    "formula": "formula",
}


def design_motion(context: PaddleContext, keys: Any) -> Design:
    return getattr(import_module(f"{__name__}.{_HOMES[keys.kind]}"), keys.kind)(context, keys)
