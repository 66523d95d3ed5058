"""Interaction networks: one module a format, all feeding the same builder."""

from graphmotif.readers.networks.loading import FORMATS, load_network, read_network
from graphmotif.readers.networks.network import Network

__all__ = ["FORMATS", "Network", "load_network", "read_network"]
