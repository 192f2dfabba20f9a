"""Brings a checkpoint of format 2 up to date."""

from wavetank.results.slots import Checkpoint


def migrate(old: Checkpoint) -> Checkpoint:
    """The jets on the walls were kept with the sharp crests."""
    crests = old.get("sharp_crests", {})
    return {**old, "jets": {key: crests[key] for key in ("jets", "first_jet") if key in crests}}
