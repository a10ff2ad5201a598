"""Readings merged into a graph, and that graph drawn."""
