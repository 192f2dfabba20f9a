"""What runs a tank again: replays, with their exports and pictures, and searches."""
