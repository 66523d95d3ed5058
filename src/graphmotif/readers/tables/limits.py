"""The sizes beyond which a file is refused. docs/formats.md lists them."""

from __future__ import annotations

from graphmotif.errors import LimitError
from graphmotif.files import StrPath

MIB = 1 << 20
GIB = 1 << 30

# Unpacked sizes. Only networks are filtered as they stream by; the rest is held in memory.
NETWORK_BYTES = 32 * GIB
TABLE_BYTES = 2 * GIB
XML_BYTES = 256 * MIB
SETTINGS_BYTES = 16 * MIB

LINE_CHARACTERS = 16 * MIB
INTERACTIONS = 30_000_000
PROTEINS = 2_000_000

# Small files may be as repetitive as they like; a large one that is so is a decompression bomb.
EXPANSION = 200
EXPANSION_FREE_BYTES = 2 * MIB


def check_size(path: StrPath, unpacked: int, packed: int, max_bytes: int) -> None:
    if unpacked > max_bytes:
        limit = f"{max_bytes // GIB} GiB" if max_bytes >= GIB else f"{max_bytes // MIB} MiB"
        raise LimitError(f"holds more than {limit}, the limit for this kind of file", path)
    if unpacked > max(EXPANSION_FREE_BYTES, EXPANSION * packed):
        raise LimitError(
            f"unpacks to more than {EXPANSION} times its size, the limit for archives; "
            "if it is real data, unpack it first",
            path,
        )
