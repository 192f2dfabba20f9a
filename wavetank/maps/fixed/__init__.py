"""Beds that stand still."""
