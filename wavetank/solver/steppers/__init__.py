"""Ways of taking a time step, and the control of its length."""
