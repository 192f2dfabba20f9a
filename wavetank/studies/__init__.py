"""What rebuilds a tank from its result, or runs it more than once."""
