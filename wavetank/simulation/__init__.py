"""The run loop: stepping, recording, stopping and resuming."""
