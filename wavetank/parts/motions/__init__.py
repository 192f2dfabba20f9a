"""From the `wavemaker.motion` section to a paddle's motion, through linear transfer functions."""

from wavetank.case import wavemaker as keys
from wavetank.parts.motions.design import Design, PaddleContext


def design_motion(context: PaddleContext, motion: keys.MotionSection) -> Design:
    """Only the module that a case needs is imported."""
    match motion:
        case keys.Regular() | keys.SteadyTrain() | keys.SolitaryStroke():
            from wavetank.parts.motions import single

            if isinstance(motion, keys.Regular):
                return single.regular(context, motion)
            if isinstance(motion, keys.SteadyTrain):
                return single.steady(context, motion)
            return single.solitary(context, motion)
        case keys.Irregular() | keys.Focused() | keys.Components():
            from wavetank.parts.motions import spectral

            if isinstance(motion, keys.Irregular):
                return spectral.irregular(context, motion)
            if isinstance(motion, keys.Focused):
                return spectral.focused(context, motion)
            return spectral.components(context, motion)
        case keys.Signal():
            from wavetank.parts.motions.measured import signal

            return signal(context, motion)
        case keys.ElevationRecord():
            from wavetank.parts.motions.record import record

            return record(context, motion)
        case keys.FormulaStroke():
            from wavetank.parts.motions.formula import formula

            return formula(context, motion)
