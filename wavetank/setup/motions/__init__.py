"""From the `wavemaker.motion` section to a paddle's motion, through linear transfer functions."""

from collections.abc import Callable
from typing import Any

from wavetank.setup.motions import formula, measured, record, single, spectral
from wavetank.setup.motions.design import Design, PaddleContext

DESIGNERS: dict[str, Callable[[PaddleContext, Any], Design]] = {
    "regular": single.regular,
    "steady": single.steady,
    "solitary": single.solitary,
    "irregular": spectral.irregular,
    "focused": spectral.focused,
    "components": spectral.components,
    "signal": measured.signal,
    "record": record.record,
    "formula": formula.formula,
}
