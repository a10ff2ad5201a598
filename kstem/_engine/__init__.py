"""Text to tokens: the lattice, which defines each result, and the kernel, which is fast."""
