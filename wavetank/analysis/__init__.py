"""Statistics, spectra and reflection of gauge records, computed or measured."""
