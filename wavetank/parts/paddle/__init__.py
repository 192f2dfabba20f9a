"""A piston or a flap at the left end."""
