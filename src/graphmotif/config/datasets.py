"""Reading the sheets of species and networks, and resolving each row to the files that it needs."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from graphmotif.config.schema import load_schema, validated
from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.organisms import Organism, known_organism
from graphmotif.readers.read_report import ReadReport, log_notes
from graphmotif.readers.tables import limits
from graphmotif.readers.tables.cells import column_key, column_name
from graphmotif.readers.tables.table import Table, open_table
from graphmotif.sources import databases
from graphmotif.sources.databases import DOWNLOADS, DownloadSettings, Remote

EXAMPLE = "resources/example"
SYNTHETIC, NO_NETWORK = "synthetic", "none"
READER_OPTIONS = (
    "format",
    "organism",
    "min_score",
    "physical_only",
    "columns",
    "sheet",
    "merge_isoforms",
    "evidence",
)


@dataclass(frozen=True)
class Dataset:
    """A species' complexes, or a network."""

    name: str
    species: str
    taxon: int | None  # of the species, where a strain is known to belong to one
    files: dict[str, str]  # local paths by role: data, sequences and mapping, as far as given
    options: dict[str, Any]  # for the reader
    remotes: tuple[Remote, ...]
    synthetic: bool

    @property
    def has_network(self) -> bool:
        """A row of the networks sheet may give sequences alone."""
        return "data" in self.files


def slug(name: str) -> str:
    """A name as a safe part of a path. Plain names stay as they are."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "-", name).strip("-_")[:60]
    return (
        name if plain == name else f"{plain or 'x'}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
    )


def read_datasets(
    kind: str, config: Mapping[str, Any], downloads: DownloadSettings
) -> dict[str, Dataset]:
    """The rows of the "species" or the "networks" sheet, by the slugs of their names."""
    path, schema = config[kind], load_schema(kind)
    datasets: dict[str, Dataset] = {}
    for line, cells in read_sheet(path, schema["required"], list(schema["properties"])):
        row = validated({key: text for key, text in cells.items() if text}, kind, path, line)
        if slug(row["name"]).lower() in map(str.lower, datasets):
            raise InputError(f"the name {row['name']!r} is used twice", path, line)
        try:
            datasets[slug(row["name"])] = resolve_row(kind, row, config, downloads)
        except InputError as error:
            raise InputError(str(error), path, line) from None
    if not datasets:
        raise InputError("the sheet has no rows", path)
    return datasets


def resolve_row(
    kind: str, row: dict[str, Any], config: Mapping[str, Any], downloads: DownloadSettings
) -> Dataset:
    """`row` has passed the schema of its sheet. Raises InputError."""
    source = row.get("source", NO_NETWORK).lower()
    organism = known_organism(row["taxon"]) if "taxon" in row else None
    taxon = organism.taxon if organism else None
    is_network = kind == "networks"
    known = databases.NETWORK_SOURCES if is_network else databases.COMPLEX_SOURCES
    options = {"organism": taxon} | {key: row[key] for key in READER_OPTIONS if key in row}
    places: dict[str, Remote | str] = {}
    if source == SYNTHETIC:
        places |= _example_files(row["name"], is_network, config["seed"])
    elif is_network and source == NO_NETWORK:
        if "sequences" not in row:
            raise InputError(f"{row['name']!r} needs a network in source, or at least sequences")
    elif source in known:
        number = _taxon_in(source, organism, downloads)
        if is_network:
            is_chosen = row.get("evidence", "all") != "all"
            found = databases.network_remotes(source, number, downloads, with_channels=is_chosen)
        else:
            found = databases.complex_remotes(source, number, downloads)
        places = {"data": found.data, "sequences": found.sequences}
        places |= {"mapping": found.gene_names} if found.gene_names else {}
        options["organism"] = row.get("organism", number)
    else:
        hint = f"; a source is a path, an address or one of {', '.join(known)}"
        places["data"] = _locate(row["source"], config["data_dir"], hint)
    if (sequences := row.get("sequences", "").lower()) in databases.SEQUENCE_SOURCES:
        number = _taxon_in(sequences, organism, downloads)
        places["sequences"] = databases.sequence_remote(sequences, number, downloads)
    elif sequences:
        places["sequences"] = _locate(row["sequences"], config["data_dir"])
    if "mapping" in row:
        places["mapping"] = _locate(row["mapping"], config["data_dir"])
    return Dataset(
        name=row["name"],
        species=row.get("species", row["name"]),
        taxon=organism.model.species if organism and organism.model else taxon,
        files={
            role: place if isinstance(place, str) else f"{DOWNLOADS}/{place.path}"
            for role, place in places.items()
        },
        options=options,
        remotes=tuple(place for place in places.values() if isinstance(place, Remote)),
        synthetic=source == SYNTHETIC,
    )


def _taxon_in(source: str, organism: Organism | None, downloads: DownloadSettings) -> int:
    taxon = organism.taxon_in(source, downloads.release(source)) if organism else None
    if organism is None or taxon is None:
        raise InputError(f"{source} needs the column taxon, such as 9606 or human")
    if source == "corum" and organism.model and not organism.model.is_mammal:
        raise InputError(
            f"corum has nothing for {organism.model.name}, as it lists mammals only; "
            "complexportal may have its complexes"
        )
    return taxon


def _example_files(name: str, is_network: bool, seed: int) -> dict[str, str]:
    from graphmotif.sources.synthetic import NETWORKS, SPECIES

    if name not in (known := NETWORKS if is_network else SPECIES):
        raise InputError(f"the synthetic example has {', '.join(known)} here, not {name!r}")
    stem = f"{EXAMPLE}/seed-{seed}/{name}"
    data = f"{stem}.network.tsv" if is_network else f"{stem}.complexes.tsv"
    return {"data": data, "sequences": f"{stem}.fasta"}


def _locate(text: str, data_dir: str, hint: str = "") -> Remote | str:
    if re.match(r"[A-Za-z]+://", text):
        return databases.url_remote(text)
    path = Path(data_dir).expanduser() / Path(text).expanduser()
    if not path.is_file():
        raise InputError(f"there is no file {str(path)!r} (data_dir is {data_dir!r}){hint}")
    return str(path)


def read_sheet(
    path: StrPath, required: Sequence[str], optional: Sequence[str] = ()
) -> list[tuple[int, dict[str, str]]]:
    """Return (line number, row) pairs, each row keyed by lower_snake_case column names.

    The header is the first row with all `required` columns. Names in `required` and `optional`
    are also recognised without their underscores, as in `MinScore`. Empty cells are "".
    """
    report = ReadReport(str(path))
    with open_table(report, limits.SETTINGS_BYTES) as table:
        _take_sheet_header(table, required)
        known = {column_key(name): name for name in [*required, *optional]}
        names = [known.get(column_key(name), column_name(name)) for name in table.header]
        for name in names:
            if name and names.count(name) > 1:
                raise table.error(f"the column {name!r} occurs twice", table.header_line)
        rows = []
        for line, cells in table:
            if len(cells) > len(names):
                raise table.error(
                    f"the row has {len(cells)} cells but the header has {len(names)}; "
                    "quote cells that contain the separator",
                    line,
                )
            row = {name: cell for name, cell in zip(names, cells, strict=True) if name}
            rows.append((line, row))
    log_notes(report)
    return rows


def _take_sheet_header(table: Table, required: Sequence[str]) -> None:
    wanted = {column_key(name) for name in required}
    if table.take_header(wanted.issubset):
        return
    closest = table.find_header(lambda keys: not wanted.isdisjoint(keys))
    line, names = closest or (None, [])
    present = {column_key(name) for name in names}
    missing = ", ".join(name for name in required if column_key(name) not in present)
    found = f"; its columns are {', '.join(names)}" if names else ""
    raise table.error(f"the sheet needs a header with the column(s) {missing}{found}", line)
