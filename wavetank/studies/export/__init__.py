"""Records and recomputed flow, in files for other programs."""
