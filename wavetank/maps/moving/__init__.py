"""Beds that move."""
