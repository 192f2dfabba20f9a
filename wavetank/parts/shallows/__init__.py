"""The shallows: landward of a handover, the water is carried in a depth-averaged reach.

Within a reach, distances and speeds are positive landward, whichever end of the tank it is at.
"""
