"""Taking the table of all complexes out of an archived release of CORUM.

Such a release is a zip of several tables in several formats, some of which are zips themselves.
"""

from __future__ import annotations

import re
import shutil
import zipfile
from contextlib import ExitStack
from pathlib import Path

from graphmotif.errors import DownloadError
from graphmotif.files import atomic_path
from graphmotif.sources.content import explaining_damage, is_zip

MAX_UNPACKED_BYTES = 1 << 30
# The preferred first. allComplexesCore and humanComplexes are only parts of the release.
_ENDINGS = (".txt", ".csv", ".txt.zip", ".csv.zip", ".zip")
_NOT_A_TABLE = re.compile(r"/$|(^|/)(\.|__MACOSX|readme|licen[cs]e)", re.IGNORECASE)


def unpack_release(path: Path) -> str | None:
    """Replace a release by its table of all complexes, and return the name that this had.

    A plain table, or a zip of just one, is left as it is, as the readers open those.
    Raises as `check_file` does.
    """
    if not is_zip(path):
        return None
    with explaining_damage(), ExitStack() as stack:
        archive = stack.enter_context(zipfile.ZipFile(path))
        tables = _tables(archive)
        if len(tables) == 1 and not _is_nested(tables[0]):
            return None
        member = _all_complexes(archive)
        if _is_nested(member):
            inner = stack.enter_context(archive.open(member))
            archive = stack.enter_context(zipfile.ZipFile(inner))
            member = _all_complexes(archive)
        with atomic_path(path) as scratch, scratch.open("wb") as output:
            shutil.copyfileobj(stack.enter_context(archive.open(member)), output)
    return member


def _tables(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if not _NOT_A_TABLE.search(name)]


def _is_nested(name: str) -> bool:
    return name.lower().endswith(".zip")


def _all_complexes(archive: zipfile.ZipFile) -> str:
    tables = _tables(archive)
    fitting = (
        name for end in _ENDINGS for name in tables if name.lower().endswith(f"allcomplexes{end}")
    )
    if (member := next(fitting, None)) is None:
        raise DownloadError(
            f"the archive holds no allComplexes table, only {', '.join(tables[:10]) or 'notes'}; "
            "unpack the one you need and give its path"
        )
    if archive.getinfo(member).file_size > MAX_UNPACKED_BYTES:
        raise DownloadError(f"{member} is too large to be CORUM; check the release and the mirror")
    return member
