"""A bed that changes with time."""
