"""Finding the boundaries between sentences."""
