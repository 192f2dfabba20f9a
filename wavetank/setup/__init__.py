"""Checks a case, fills in its defaults and assembles its parts."""
