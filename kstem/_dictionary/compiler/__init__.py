"""From resources to the compiled file. Uses the standard library only: it runs at install."""
