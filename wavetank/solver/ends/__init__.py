"""What drives the ends of the tank."""
