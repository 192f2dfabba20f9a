"""From the `initial` section to a surface in physical space."""
