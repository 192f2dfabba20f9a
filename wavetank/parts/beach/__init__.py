"""Stretches of surface that absorb waves."""
