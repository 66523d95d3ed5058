"""Inputs in the form in which they are stored after reading, which later jobs load quickly.

Loading them imports no reader of a format, and NumPy only for a network's edges.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphmotif.files import StrPath, atomic_path
from graphmotif.readers.complexes.complex import Complex
from graphmotif.readers.proteins.proteome import Proteins, Proteome
from graphmotif.records import load, save

if TYPE_CHECKING:
    import numpy as np

    from graphmotif.readers.inputs import Input
    from graphmotif.readers.networks.network import Network


def save_network(network: Input[Network], out: Mapping[str, str]) -> None:
    import numpy as np

    scores = np.empty(0) if network.data.scores is None else network.data.scores
    with atomic_path(out["edges"]) as scratch, scratch.open("wb") as handle:
        np.savez(handle, edges=network.data.edges, scores=scores)
    save(out["proteins"], _fields(network.proteins))
    save(out["proteome"], vars(network.proteome))


def save_complexes(complexes: Input[list[Complex]], out: Mapping[str, str]) -> None:
    save(out["complexes"], [_fields(one) for one in complexes.data])
    save(out["proteins"], _fields(complexes.proteins))
    save(out["proteome"], vars(complexes.proteome))


def _fields(value: Proteins | Complex) -> dict[str, Any]:
    """Without what is cached, and without the deep copy that `asdict` would make."""
    return {one.name: getattr(value, one.name) for one in fields(value)}


def load_edges(path: StrPath) -> tuple[np.ndarray, np.ndarray]:
    """The edges, and their scores; those are empty for a network without any."""
    import numpy as np

    with np.load(path) as arrays:
        return arrays["edges"], arrays["scores"]


def load_proteins(path: StrPath) -> Proteins:
    return _loaded(Proteins, Path(path), _state(path))


def load_proteome(path: StrPath) -> Proteome:
    return _loaded(Proteome, Path(path), _state(path))


def _state(path: StrPath) -> tuple[int, int]:
    status = Path(path).stat()
    return status.st_ino, status.st_ctime_ns


@lru_cache(16)
def _loaded(kind: type, path: Path, state: tuple[int, int]) -> Any:
    """The pairs of one job share species and networks, and so the index of their names."""
    return kind(**load(path, dict))


def load_complex_list(path: StrPath) -> list[Complex]:
    return [Complex(**one | {"members": tuple(one["members"])}) for one in load(path, list)]
