"""The keys that give a spectrum, to a paddle's motion or to an initial sea."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wavetank.case.fields import Column, FileName, NotNegative, Positive, Section


class Spectral(Section):
    spectrum: Literal["jonswap", "pierson-moskowitz", "tma"] | None = None
    """The spectrum's shape. Default: jonswap, unless `file` is given."""
    file: FileName | None = None
    """A table of frequency (Hz) and spectral density (m²/Hz), in place of `spectrum`."""
    columns: tuple[Column, Column] | None = None
    """The file's columns of frequency and density. Default: as its header says, or the first
    two."""
    sheet: str | None = None
    """The sheet to read, if the file is a workbook with several."""
    peak_period: Positive | None = None
    """Period at the spectrum's peak (s). Leave it out if `file` is given."""
    gamma: Annotated[float, Field(strict=True, ge=1, le=20)] | None = None
    """Peak enhancement of jonswap and tma. Default: 3.3."""
    band: tuple[NotNegative, Positive] | None = None
    """Lowest and highest frequency made (Hz). Default: 0.5 to 3 times the peak frequency, or the
    whole range of a file."""
    significant_height: Positive | None = None
    """Hm0 within the band (m). A spectrum from a file is scaled to it. It has no effect with
    `kind: focused`, where `crest` sets the size."""
    seed: Annotated[int, Field(strict=True, ge=0, lt=2**63)] = 0
    """Chooses the random phases. It has no effect with `kind: focused`, which has none."""

    @model_validator(mode="after")
    def _has_one_spectrum(self) -> Self:
        if self.file is None and self.peak_period is None:
            raise ValueError("give peak_period, or a file that holds the spectrum.")
        for key in ("spectrum", "peak_period", "gamma"):
            if self.file is not None and getattr(self, key) is not None:
                raise ValueError(f"file and {key} are both given. Keep one.")
        if self.spectrum == "pierson-moskowitz" and self.gamma not in (None, 1):
            raise ValueError("pierson-moskowitz has no gamma. Remove it, or use jonswap.")
        return self


class RandomSea(Spectral):
    @model_validator(mode="after")
    def _has_a_height(self) -> Self:
        if self.file is None and self.significant_height is None:
            raise ValueError("give significant_height.")
        return self
