"""From resources to pieces: allomorphs, conjugation, and the automaton that orders them."""
