"""What is recorded. Each instrument owns a group of the result, and knows how to fill it."""
