"""What acts on the water, besides gravity and the tank's ends."""
