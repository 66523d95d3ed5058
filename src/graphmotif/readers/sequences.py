"""Giving each protein of a network or a set of complexes its sequence."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.fasta import FastaRecord, read_fasta
from graphmotif.readers.identifiers import header_identifier, without_suffix, without_taxon
from graphmotif.readers.mappings import Link, read_mapping
from graphmotif.readers.proteome import Proteome, make_proteome
from graphmotif.readers.report import Coverage, ReadReport

EXAMPLES = 5
Match = tuple[FastaRecord, str]  # with the rule that found it


def attach_sequences(
    identifiers: Iterable[str],
    fasta_path: StrPath,
    mapping_path: StrPath | None = None,
    *,
    min_coverage: float,
    source: StrPath,
    known_gene_names: Mapping[str, str] | None = None,
) -> tuple[dict[str, str], dict[str, str], ReadReport, Proteome]:
    """Return sequences and gene names by identifier, the FASTA's report, and the whole of it.

    `source` says in messages where the identifiers come from. `known_gene_names`, such as a
    network's, are the last resort for an identifier that the FASTA lacks.

    Raises InputError if a share of less than `min_coverage` (0 to 1) has a sequence.
    """
    wanted = list(dict.fromkeys(identifiers))
    records, report = read_fasta(fasta_path)
    index = RecordIndex(records, wanted)
    links: list[Link] = []
    if mapping_path:
        keys = {_loose(identifier) for identifier in wanted}
        links, mapping_report = read_mapping(mapping_path, wanted=lambda n: _loose(n) in keys)
        report.note("mapping table " + mapping_report.describe().replace("\n  ", "; "))
        report.warnings += [f"mapping table: {text}" for text in mapping_report.warnings]
    mapping = LinkIndex(links)

    found, gene_names = {}, dict(known_gene_names or {})
    rules: Counter[str] = Counter()
    for identifier in wanted:
        match = (
            index.by_identifier(identifier)
            or mapping.follow(identifier, index)
            or index.by_header_name(identifier)
            or index.by_gene_id(identifier)
            or index.by_gene_name(gene_names.get(identifier, identifier))
        )
        if match:
            record, rule = match
            rules[rule] += 1
            found[identifier] = record
            if name := record.gene_name or mapping.gene_name(identifier):
                gene_names.setdefault(identifier, name)

    sequences = {identifier: record.sequence for identifier, record in found.items()}
    missing = [identifier for identifier in wanted if identifier not in sequences]
    report.coverage = Coverage(
        str(source), len(wanted), len(sequences), dict(rules), missing[:EXAMPLES]
    )
    if report.coverage.share < min_coverage:
        cause = _shortfall(report.coverage, min_coverage, records, mapping_path)
        raise InputError(cause, fasta_path)
    gene_names = {key: gene_names[key] for key in wanted if key in gene_names}
    return sequences, gene_names, report, make_proteome(records, found)


def _bare(identifier: str) -> str:
    return without_taxon(header_identifier(identifier.removeprefix("uniprotkb:")))


def _caseless(identifier: str) -> str:
    return _bare(identifier).upper()


def _loose(identifier: str) -> str:
    return without_suffix(_caseless(identifier))


def _grouped(
    records: list[FastaRecord], names_of: Callable[[FastaRecord], Iterable[str | None]]
) -> dict[str | None, list[FastaRecord]]:
    groups = defaultdict(list)
    for record in records:
        for name in names_of(record):
            groups[name].append(record)
    return groups


def _unambiguous(records: Iterable[FastaRecord], rule: str) -> Match | None:
    """The one sequence meant. Entries go before their isoforms, and Swiss-Prot before TrEMBL."""
    candidates = list(records)
    candidates = [r for r in candidates if without_suffix(r.id) == r.id] or candidates
    candidates = [r for r in candidates if r.reviewed] or candidates
    return (candidates[0], rule) if len({r.sequence for r in candidates}) == 1 else None


def _longest_isoform(records: list[FastaRecord], rule: str) -> Match | None:
    """A gene's sequence. Swiss-Prot has one entry a protein, so two of them are no isoforms."""
    if len({r.sequence for r in records}) < 2 or any(r.reviewed for r in records):
        return _unambiguous(records, rule)
    return max(records, key=lambda record: len(record.sequence)), f"{rule}, longest isoform"


class RecordIndex:
    """Finds the record that an identifier means, trying the strictest rule first."""

    def __init__(self, records: list[FastaRecord], wanted: list[str]) -> None:
        self._exact = {record.id: record for record in records}
        self._bare = _grouped(records, lambda record: [_bare(record.id)])
        self._caseless = _grouped(records, lambda record: [_caseless(record.id)])
        self._loose = _grouped(records, lambda record: [_loose(record.id)])
        self._aliases = _grouped(records, lambda record: record.aliases)
        self._genes = _grouped(records, lambda record: [record.gene_name])
        self._gene_ids = _grouped(records, lambda record: set(map(str.upper, record.gene_ids)))
        self._spellings = Counter(name.upper() for name in set(map(_bare, wanted)))

    def by_identifier(self, identifier: str) -> Match | None:
        if identifier in self._exact:
            return self._exact[identifier], "identifier"
        if records := self._bare.get(_bare(identifier)):
            return _unambiguous(records, "identifier without prefix")
        # Where both dl and Dl are asked for or on offer, neither may stand in for the other.
        records = self._caseless.get(_caseless(identifier), [])
        if self._spellings[_caseless(identifier)] > 1 or len(records) > 1:
            return None
        return _unambiguous(records, "other letter case") or _unambiguous(
            self._loose.get(_loose(identifier), []), "other isoform or version"
        )

    def by_header_name(self, identifier: str) -> Match | None:
        return _unambiguous(self._aliases.get(identifier, []), "other identifier in the header")

    def by_gene_id(self, identifier: str) -> Match | None:
        return _longest_isoform(self._gene_ids.get(_loose(identifier), []), "gene in the header")

    def by_gene_name(self, name: str) -> Match | None:
        return _longest_isoform(self._genes.get(name, []), "gene name in the header")


class LinkIndex:
    """A mapping table that can be followed in either direction."""

    def __init__(self, links: list[Link]) -> None:
        self._gene_names = {_bare(link.first): link.second for link in links if link.is_gene_name}
        self._links: dict[str, list[Link]] = defaultdict(list)
        for first, second, is_gene_name in links:
            self._links[_loose(first)].append(Link(first, second, is_gene_name))
            self._links[_loose(second)].append(Link(second, first, is_gene_name))

    def gene_name(self, identifier: str) -> str | None:
        return self._gene_names.get(_bare(identifier))

    def follow(self, identifier: str, index: RecordIndex) -> Match | None:
        links = self._links.get(_loose(identifier), [])
        links = [link for link in links if _bare(link.first) == _bare(identifier)] or links
        found = [(link, match[0]) for link in links if (match := index.by_identifier(link.second))]
        found = found or [(link, m[0]) for link in links if (m := index.by_gene_id(link.second))]
        # One gene's preferred name may be another's synonym.
        found = [(link, record) for link, record in found if link.is_gene_name] or found
        return _unambiguous((record for _, record in found), "mapping table")


def _shortfall(
    coverage: Coverage, minimum: float, records: list[FastaRecord], mapping_path: StrPath | None
) -> str:
    if coverage.share >= 0.1:
        fix = "The FASTA seems incomplete or of another release: use a fuller one"
    elif mapping_path:
        fix = f"Check that the FASTA is of the same species and that {mapping_path} links the two"
    else:
        fix = (
            "The two seem to use different kinds of identifier or be of different species: use a "
            "FASTA from the same database, or add a mapping table (UniProt ID mapping, STRING "
            "aliases or two columns)"
        )
    return (
        f"only {coverage.describe()}, below the minimum coverage of {minimum:.1%}.\n"
        f"  Without a sequence: {', '.join(coverage.missing_examples)}\n"
        f"  In the FASTA: {', '.join(record.id for record in records[:EXAMPLES])}\n"
        f"  {fix}; or lower the minimum coverage."
    )
