"""Readings merged into a graph, and that graph drawn."""

from kstem._morphology.drawing.graph import Edge, Lattice, Node, merge_readings
from kstem._morphology.drawing.svg import STYLE, lattice_svg

__all__ = ["STYLE", "Edge", "Lattice", "Node", "lattice_svg", "merge_readings"]
