"""How loops are compiled, and kept on disk."""
