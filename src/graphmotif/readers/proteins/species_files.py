"""Finding each protein of a network or a set of complexes in its species' FASTA and mapping.

All the names that those two files have for a protein then become its spellings.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import NamedTuple

from graphmotif.errors import InputError
from graphmotif.files import StrPath
from graphmotif.readers.identifiers import TAXON_PREFIX, IsName, gene_of_isoform, without_suffix
from graphmotif.readers.proteins import name_index as kinds
from graphmotif.readers.proteins.fasta import FastaRecord
from graphmotif.readers.proteins.mappings import Link, read_mapping
from graphmotif.readers.proteins.name_index import Likeness, Match, NameIndex, Spellings, name_key
from graphmotif.readers.proteins.proteome import Proteome, make_proteome
from graphmotif.readers.read_report import Coverage, ReadReport

EXAMPLES = 5
MAPPING_RULE, LISTED_NAME_RULE = "mapping table", "its gene's name"
RULE_OF_LIKENESS = {
    Likeness.EXACT: "identifier",
    Likeness.WITHOUT_PREFIX: "identifier without prefix",
    Likeness.OTHER_CASE: "other letter case",
    Likeness.OTHER_FORM: "other isoform or version",
}
RULE_OF_KIND = {
    kinds.ALIAS: "other identifier in the header",
    kinds.GENE_ID: "gene in the header",
    kinds.GENE_NAME: "gene name in the header",
}
GENE_KINDS = (kinds.MAPPED_NAME, kinds.MAPPED_TO_GENE, kinds.GENE_ID, kinds.GENE_NAME)

Spelling = tuple[str, str, str]  # its kind, the protein, and the name


class Found(NamedTuple):
    record: FastaRecord | None  # None if the name fits several and none goes first
    rule: str
    candidates: tuple[str, ...]


class Identities(NamedTuple):
    """What is known of the listed proteins. `spellings` cover the rest of the FASTA too."""

    sequences: dict[str, str]
    gene_names: dict[str, str]
    spellings: Spellings
    proteome: Proteome


class SpeciesFiles:
    """A species' FASTA records and mapping table, either of which may be absent.

    `names` are those that will be looked up. Links that concern neither them nor a record are not
    kept, as a mapping table may cover all of UniProt.
    """

    def __init__(
        self, records: Sequence[FastaRecord], mapping: StrPath | None, names: Iterable[str]
    ) -> None:
        self.records = {record.id: record for record in records}
        self.mapping_report: ReadReport | None = None
        self._links: list[Link] = []
        self._of_headers = header_spellings(records)
        self._index = NameIndex(self.records, self._of_headers)
        if mapping:
            keys = self._index.keys() | set(map(name_key, names))
            self._links, self.mapping_report = read_mapping(
                mapping, wanted=lambda name: name_key(name) in keys
            )
        self._of_mapping = _mapping_spellings(self._links, self._index)
        self._index.add(self._of_mapping)

    @property
    def gene_names(self) -> dict[str, str]:
        """By record."""
        of_headers = {key: r.gene_name for key, r in self.records.items() if r.gene_name}
        return _mapped_gene_names(self._of_mapping) | of_headers

    def find(self, names: Sequence[str], gene_names: Mapping[str, str]) -> dict[str, Found]:
        """The record of each name that has any. Its gene's name is the last resort."""
        mapped = self._mapped(names)
        # A mapping's gene names serve only where it has nothing surer.
        gene_names = {
            name: gene
            for name, gene in _mapped_gene_names(mapped).items()
            if name not in mapped.get(kinds.MAPPED, ())
        } | dict(gene_names)
        found = {}
        for name, matches in self._index.all_matches(names).items():
            if TAXON_PREFIX.fullmatch(name):  # STRING's identifiers are no gene names.
                matches = [match for match in matches if match.kind != kinds.GENE_NAME]
            results = [self._choice(match) for match in matches]
            if name in gene_names and not any(result.record for result in results):
                results += [
                    self._choice(match)._replace(rule=LISTED_NAME_RULE)
                    for match in self._index.matches(gene_names[name])
                    if match.kind == kinds.GENE_NAME and not match.is_other_case
                ]
            if results:
                # A later rule may settle which record is meant, but not name another.
                possible = results[0].candidates
                settled = (r for r in results if r.record and r.record.id in possible)
                found[name] = next(settled, results[0])
        return found

    def identities(
        self, names: Sequence[str], found: Mapping[str, Found], gene_names: Mapping[str, str]
    ) -> Identities:
        """`gene_names` are those that the network or the complexes give."""
        records = list(self.records.values())
        chosen = {name: one.record for name, one in found.items() if one.record}
        own, of_records = self._mapped(names), self.gene_names
        inherited = {name: of_records[r.id] for name, r in chosen.items() if r.id in of_records}
        known = _mapped_gene_names(own) | inherited | dict(gene_names)

        whole = make_proteome(records, self.records)
        main = {name: whole.main_isoform[record.id] for name, record in chosen.items()}
        of_mains = {main[name]: known[name] for name in main if name in known} | of_records
        proteome = replace(
            whole,
            gene_names={key: of_mains[key] for key in whole.sequences if key in of_mains},
            main_isoform=main,
        )
        candidates = {name: one.candidates for name, one in found.items() if not _is_rival(one)}
        owners = _owners_of_records(records, chosen, candidates, whole.main_isoform)
        return Identities(
            {name: record.sequence for name, record in chosen.items()},
            {name: known[name] for name in names if name in known},
            _handed_over(owners, (self._of_headers, self._of_mapping), own),
            proteome,
        )

    def _mapped(self, names: Sequence[str]) -> Spellings:
        return _mapping_spellings(self._links, NameIndex(names)) if self._links else {}

    def _choice(self, match: Match) -> Found:
        """Entries go before their isoforms, Swiss-Prot before TrEMBL, and then a gene's longest."""
        rule = RULE_OF_KIND.get(match.kind, MAPPING_RULE)
        if match.kind == kinds.IDENTIFIER:
            rule = RULE_OF_LIKENESS[match.likeness]
        records = [self.records[key] for key in match.proteins]
        if match.is_ambiguous and match.is_other_case:
            return Found(None, rule, ())
        is_one = len({record.sequence for record in records}) == 1
        # Swiss-Prot has one entry a protein, so two of them are no isoforms.
        if match.kind in GENE_KINDS and not is_one and not any(r.reviewed for r in records):
            longest = max(records, key=lambda record: len(record.sequence))
            return Found(longest, f"{rule}, longest isoform", match.proteins)
        records = [r for r in records if without_suffix(r.id) == r.id] or records
        records = [r for r in records if r.reviewed] or records
        is_one = len({record.sequence for record in records}) == 1
        return Found(records[0] if is_one else None, rule, match.proteins)


def bar_test(records: Iterable[FastaRecord]) -> IsName:
    """Tells the identifiers with bars that a FASTA has from lists."""
    return NameIndex(record.id for record in records if "|" in record.id).is_name


def header_spellings(records: Sequence[FastaRecord]) -> Spellings:
    return _collected(
        (kind, record.id, name)
        for record in records
        for kind, names in (
            (kinds.ALIAS, record.aliases),
            (kinds.GENE_ID, (*record.gene_ids, gene_of_isoform(record.id))),
            (kinds.GENE_NAME, (record.gene_name,)),
        )
        for name in names
        if name
    )


def second_spellings(found: Mapping[str, Found]) -> dict[str, str]:
    """The names that the FASTA shows to be another name's protein, each with that name.

    A mapping table is no proof, as it gives one accession to two genes with the same sequence.
    Nor is a record that only stands in for another isoform.
    """
    unsure = (MAPPING_RULE, LISTED_NAME_RULE, RULE_OF_LIKENESS[Likeness.OTHER_FORM])
    records = {
        name: one.record.id
        for name, one in found.items()
        if one.record and not one.rule.startswith(unsure)
    }
    first = {key: key for name, key in records.items() if name == key}
    return {
        name: first[key] for name, key in records.items() if first.setdefault(key, name) != name
    }


def check_coverage(
    report: ReadReport,
    files: SpeciesFiles,
    names: Sequence[str],
    found: Mapping[str, Found],
    source: StrPath,
    minimum: float,
) -> None:
    """Add to the FASTA's `report` how many of the `names`, which are from `source`, it has.

    Raises InputError if their share is less than `minimum` (0 to 1).
    """
    rules = Counter(one.rule for one in found.values() if one.record)
    missing = [name for name in names if name not in found or not found[name].record]
    coverage = Coverage(str(source), len(names), rules.total(), dict(rules), missing[:EXAMPLES])
    report.coverage = coverage
    if unclear := [name for name in missing if name in found]:
        report.note(f"{len(unclear):,} name(s) fit several records, such as {unclear[0]}")
    if coverage.share >= minimum:
        return
    if coverage.share >= 0.1:
        fix = "The FASTA seems incomplete or of another release: use a fuller one"
    elif files.mapping_report:
        mapping = files.mapping_report.path
        fix = f"Check that the FASTA is of the same species and that {mapping} links the two"
    else:
        fix = (
            "The two seem to use different kinds of identifier or be of different species: use a "
            "FASTA from the same database, or add a mapping table (UniProt ID mapping, STRING "
            "aliases or two columns)"
        )
    raise InputError(
        f"only {coverage.describe()}, below the minimum coverage of {minimum:.1%}.\n"
        f"  Without a sequence: {', '.join(coverage.missing_examples)}\n"
        f"  In the FASTA: {', '.join(list(files.records)[:EXAMPLES])}\n"
        f"  {fix}; or lower the minimum coverage.",
        report.path,
    )


def _is_rival(found: Found) -> bool:
    """A name that fits several records, but is not their gene's, stands for none of them."""
    return found.record is None and not found.rule.startswith("gene")


def _mapping_spellings(links: Sequence[Link], index: NameIndex) -> Spellings:
    """Each end of a link is a spelling of the proteins that the other end is in `index`."""
    # UniProt gives genes with one sequence each other's names, so the one most sources give leads.
    sources = Counter(link[:2] for link in links if not link.is_synonym)
    named = sorted((link for link in links if link.is_gene_name), key=lambda x: -sources[x[:2]])
    gene_names = {link.first: link.second for link in reversed(named)}

    @cache
    def anchor(name: str) -> tuple[tuple[str, ...], bool]:
        """The proteins, and whether it is their gene's identifier. Gene names are too unsure."""
        match = index.find(name)
        if match is None or match.is_ambiguous or match.kind in kinds.NAME_KINDS:
            return (), False
        return match.proteins, match.kind != kinds.IDENTIFIER

    def spellings(link: Link) -> Iterable[Spelling]:
        for known, other in (link[:2], link[1::-1]):
            proteins, is_gene = anchor(known)
            kind = kinds.MAPPED_TO_GENE if is_gene else kinds.MAPPED
            if link.is_synonym:
                kind = kinds.SYNONYM
            elif link.is_gene_name and other == link.second:
                kind = kinds.MAPPED_NAME
            for protein in proteins:
                yield kind, protein, other
                # STRING links an accession and a gene name only through its own identifier.
                if other in gene_names and other == link.first and not link.is_synonym:
                    yield kinds.MAPPED_NAME, protein, gene_names[other]

    return _collected(spelling for link in chain(named, links) for spelling in spellings(link))


def _mapped_gene_names(spellings: Spellings) -> dict[str, str]:
    return {protein: names[0] for protein, names in spellings.get(kinds.MAPPED_NAME, {}).items()}


def _owners_of_records(
    records: Sequence[FastaRecord],
    chosen: Mapping[str, FastaRecord],
    candidates: Mapping[str, Sequence[str]],
    main_isoform: Mapping[str, str],
) -> dict[str, list[str]]:
    """By record, the listed proteins that it stands for, or else the main isoform of its gene.

    For each listed protein, `chosen` has its record and `candidates` all that its name fits.
    """
    direct, of_gene = defaultdict(list), defaultdict(list)
    for protein, record in chosen.items():
        direct[record.id].append(protein)
        for gene in (main_isoform[record.id], *record.gene_ids):
            of_gene[gene].append(protein)
    fitting = defaultdict(list)
    for protein, keys in candidates.items():
        for key in keys:
            fitting[key].append(protein)

    def owners(record: FastaRecord) -> list[str]:
        main = main_isoform[record.id]
        of_isoforms = (p for gene in (main, *record.gene_ids) for p in of_gene.get(gene, ()))
        found = direct.get(record.id) or fitting.get(record.id) or list(dict.fromkeys(of_isoforms))
        return found or [main]

    return {record.id: owners(record) for record in records}


def _handed_over(
    owners: Mapping[str, Sequence[str]], of_records: Iterable[Spellings], own: Spellings
) -> Spellings:
    """The spellings of records as those of their `owners`, together with the owners' `own`."""
    identifiers = {kinds.RECORD: {record: [record] for record in owners}}
    inherited = (
        (kind, owner, name)
        for spellings in (identifiers, *of_records)
        for kind, record, name in _listed(spellings)
        for owner in owners[record]
    )
    return _collected([*inherited, *_listed(own)])


def _listed(spellings: Spellings) -> Iterable[Spelling]:
    for kind, by_protein in spellings.items():
        yield from (
            (kind, protein, name) for protein, names in by_protein.items() for name in names
        )


def _collected(spellings: Iterable[Spelling]) -> Spellings:
    collected: Spellings = {}
    for kind, protein, name in dict.fromkeys(spellings):
        collected.setdefault(kind, {}).setdefault(protein, []).append(name)
    return collected
