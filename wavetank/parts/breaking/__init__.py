"""Waves that break, and crests that are too sharp for the grid."""
