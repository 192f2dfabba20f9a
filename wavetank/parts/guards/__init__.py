"""What keeps a run going where the water is steep or thin."""
