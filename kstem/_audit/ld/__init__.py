"""Working with the LD tables: listing what they could decide, and checking what they do."""
