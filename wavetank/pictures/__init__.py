"""Figures and films. Only this package loads matplotlib."""
