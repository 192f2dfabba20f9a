"""How a part declares itself, and what it is told of the tank."""
