"""Protein complexes, from databases and from users' own lists."""

from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.complexes.loading import FORMATS, load_complexes, read_complexes

__all__ = ["FORMATS", "Complex", "load_complexes", "read_complexes"]
