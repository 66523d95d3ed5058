"""Making Snakemake go by the content of input files, where by itself it goes by their dates.

No rule has a user's file or a download as its input or output. Each has a stamp in its place: a
small file that holds its checksum, and is rewritten only when that changes. So a file with an older
date is noticed, Snakemake never deletes a download to make it anew, and it never takes a `{` or a
`<` in a user's path for a wildcard or a path variable.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from graphmotif.config.datasets import EXAMPLE, Dataset, slug
from graphmotif.config.settings import Settings
from graphmotif.files import StrPath, sha256_of, write_text
from graphmotif.sources.databases import DOWNLOADS
from graphmotif.sources.stored import checksum

STAMPS = "resources/stamps"


@dataclass(frozen=True)
class InputState:
    """What a species or network is read from. Its text is taken late, once downloads are there."""

    stamps: list[str]
    options: str

    def text(self) -> str:
        return "\n".join([*map(sha256_of, self.stamps), self.options])

    def is_in(self, file: str) -> bool:
        try:
            return Path(file).read_text("utf-8") == self.text()
        except FileNotFoundError:
            return False


class Stamps:
    """The input files of a run and their stamps. `locate` is that of the `Plan`."""

    def __init__(self, settings: Settings, locate: Callable[[str], str]) -> None:
        self._settings, self._locate = settings, locate
        self.of_downloads = {
            f"{DOWNLOADS}/{remote}": f"{STAMPS}/downloads/{remote}.sha256"
            for remote in settings.remotes
        }
        # These are outputs of the rule `example`, and so need no stamps.
        self.generated = {
            path
            for dataset in settings.datasets
            for path in dataset.files.values()
            if dataset.synthetic and path.startswith(f"{EXAMPLE}/seed-")
        }

    def stamp(self, path: str) -> str:
        """What a rule that reads `path` names as its input."""
        if path in self.generated:
            return path
        return self.of_downloads.get(path) or f"{STAMPS}/own/{slug(path)}.sha256"

    def stamps(self, dataset: Dataset) -> list[str]:
        return [self.stamp(path) for path in dataset.files.values()]

    def state(self, dataset: Dataset) -> InputState:
        return InputState(list(map(self._locate, self.stamps(dataset))), repr(dataset.options))

    def files(self, dataset: Dataset) -> dict[str, str]:
        """Where a dataset's files are on disk, by role."""
        return {role: self._on_disk(path) for role, path in dataset.files.items()}

    def refresh(self) -> None:
        """A file that is not there loses its stamp, which makes the rule `download` run."""
        settings = self._settings
        paths = {path for dataset in settings.datasets for path in dataset.files.values()}
        paths |= {path for pair in settings.pairs if (path := settings.supplied_hits(*pair))}
        paths |= {settings.config["species"], settings.config["networks"]}
        for path in paths - self.generated:
            stamp, file = Path(self._locate(self.stamp(path))), Path(self._on_disk(path))
            if file.is_file():
                write_stamp(stamp, file)
            else:
                stamp.unlink(missing_ok=True)

    def _on_disk(self, path: str) -> str:
        """A module's prefix moves what the workflow makes, and not the user's own files."""
        is_ours = path in self.of_downloads or path in self.generated
        return self._locate(path) if is_ours else path


def write_stamp(stamp: StrPath, file: StrPath) -> None:
    content = f"{checksum(file)}\n"
    if not Path(stamp).is_file() or Path(stamp).read_text() != content:
        write_text(stamp, content)
