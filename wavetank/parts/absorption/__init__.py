"""Walls that let waves out, and the filters that they share with a paddle that absorbs."""
