"""What a tank is put together from. Each part has a file or a folder, and `catalogue` lists it."""
