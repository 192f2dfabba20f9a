"""What closes the tank on the left and on the right."""
