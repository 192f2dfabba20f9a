"""A shoreline as a wedge of water that slides on the bed, with its guards.

Results depend on it as it is, so it changes only to mend a fault.
"""
