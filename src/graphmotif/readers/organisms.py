"""The model organisms: their names, their number in each database, and which rows are theirs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from graphmotif.errors import InputError
from graphmotif.readers.tables.cells import column_name


@dataclass(frozen=True)
class ModelOrganism:
    """Names are separated by spaces, and spelled as `column_name` spells them."""

    name: str
    latin: str
    species: int
    other_names: str = ""
    is_mammal: bool = False
    strain: int | None = None  # the reference strain, if the databases file it under that
    strain_names: str = ""
    in_string: int | None = None  # if STRING has yet another number
    substrains: tuple[int, ...] = ()  # further numbers of the reference strain
    # Whether the species' own number holds other data than the reference strain's.
    is_diverse: bool = False

    @cached_property
    def _common_names(self) -> list[str]:
        return [column_name(self.name), *self.other_names.split()]

    @cached_property
    def _all_names(self) -> list[str]:
        latin = column_name(self.latin)
        return [latin, re.sub(r"(?<=^.)[a-z]+", "", latin), *self._common_names]

    @property
    def strain_taxa(self) -> set[int]:
        taxa = {self.strain, self.in_string, *self.substrains}
        return set(filter(None, taxa)) | (set() if self.is_diverse else {self.species})

    def after_name(self, name: str) -> str | None:
        """What follows this organism's name, such as a strain. None for another organism."""
        for own in self._all_names:
            if name == own or name.startswith(own + "_"):
                rest = name[len(own) + 1 :]
                # A single word takes no unknown ending: "Human herpesvirus" is not human.
                if "_" in own or self.knows(rest):
                    return rest
        return None

    def knows(self, ending: str) -> bool:
        """Whether it is empty, or names nothing but the reference strain or the organism again."""
        words = [*self._common_names, *self.strain_names.split(), "strain|str|substr|subsp"]
        return re.fullmatch(f"(_({'|'.join(words)}))*", ending and f"_{ending}") is not None


# The one table of which number an organism has in which source; docs/sources.md shows it.
# Any other organism goes by the very taxon or name that the user gives.
MODEL_ORGANISMS = (
    ModelOrganism("human", "Homo sapiens", 9606, is_mammal=True),
    ModelOrganism("mouse", "Mus musculus", 10090, "house_mouse", is_mammal=True),
    ModelOrganism("rat", "Rattus norvegicus", 10116, "norway_rat", is_mammal=True),
    ModelOrganism("cow", "Bos taurus", 9913, "bovine cattle", is_mammal=True),
    ModelOrganism("dog", "Canis lupus familiaris", 9615, "canis_familiaris", is_mammal=True),
    ModelOrganism("pig", "Sus scrofa", 9823, is_mammal=True),
    ModelOrganism("rabbit", "Oryctolagus cuniculus", 9986, is_mammal=True),
    ModelOrganism("chicken", "Gallus gallus", 9031, "chick"),
    ModelOrganism("African clawed frog", "Xenopus laevis", 8355, "xenla"),
    ModelOrganism("zebrafish", "Danio rerio", 7955, "danre"),
    ModelOrganism("fly", "Drosophila melanogaster", 7227, "fruit_fly drosophila drome"),
    ModelOrganism("worm", "Caenorhabditis elegans", 6239, "caeel"),
    ModelOrganism(
        "Arabidopsis",
        "Arabidopsis thaliana",
        3702,
        "arath thale_cress mouse_ear_cress",
        strain_names="columbia col_0",
    ),
    ModelOrganism(
        "yeast",
        "Saccharomyces cerevisiae",
        4932,
        "baker_s_yeast bakers_yeast budding_yeast",
        strain=559292,
        strain_names="s288c atcc_204508",
        in_string=4932,
    ),
    ModelOrganism(
        "fission yeast",
        "Schizosaccharomyces pombe",
        4896,
        "schpo pombe",
        strain=284812,
        strain_names="972 972h atcc_24843 atcc_38366",
    ),
    ModelOrganism(
        "E. coli",
        "Escherichia coli",
        562,
        "ecoli",
        strain=83333,
        strain_names="k12 k_12 mg1655 w3110 mc4100 bw2952",
        in_string=511145,
        substrains=(316407, 595496),
        is_diverse=True,
    ),
    ModelOrganism(
        "B. subtilis",
        "Bacillus subtilis",
        1423,
        "bacsu",
        strain=224308,
        strain_names="subtilis 168",
        is_diverse=True,
    ),
)
# These have data of their own under the number of a diverse species.
SOURCES_BY_SPECIES = ("complexportal", "uniprot")


@dataclass(frozen=True)
class Organism:
    """What a user asked for. `taxon` is None for an unfamiliar name, such as an unknown strain."""

    given: str
    taxon: int | None
    model: ModelOrganism | None = None

    def matches(self, label: str) -> bool:
        """Whether a taxon or name, perhaps with a strain after it, is this organism."""
        name = _plain_name(label)
        if name.isdecimal():
            return int(name) in {self.taxon, *(self.model.strain_taxa if self.model else ())}
        if self.model is None:
            own, name = _spelled_out(_plain_name(self.given)), _spelled_out(name)
            return name == own or ("_" in own and name.startswith(own + "_"))
        ending = self.model.after_name(name)
        return ending is not None and (self.taxon == self.model.species or self.model.knows(ending))

    def matches_row(self, taxon: str, name: str) -> bool:
        """For a row that has both. Its number decides, as strains share their species' name."""
        return self.matches(taxon if self.taxon and _plain_name(taxon).isdecimal() else name)

    def taxon_in(self, source: str, release: str = "") -> int | None:
        """The number under which a database, such as "string", files this organism."""
        model = self.model
        if model is None:
            return self.taxon
        is_own_number = _plain_name(self.given) == str(model.species)
        if model.is_diverse and is_own_number and source in SOURCES_BY_SPECIES:
            return model.species
        is_old_string = source == "string" and re.match(r"(\d|1[01])\b", release)
        if is_old_string and self.taxon == model.species and not model.is_diverse:
            return model.species  # Fission yeast moved to its strain's number after release 11.0.
        return (model.in_string if source == "string" else None) or model.strain or model.species


def find_organism(given: str | int | None) -> Organism | None:
    """None and the empty string stand for any organism."""
    name = _plain_name(given)
    if not name:
        return None
    number = int(name) if name.isdecimal() else None
    for model in MODEL_ORGANISMS:
        if number in {model.species, *model.strain_taxa}:
            return Organism(str(given), number, model)
        ending = model.after_name(name)
        if ending is not None and model.knows(ending):
            is_strain = any(f"_{one}_" in f"_{ending}_" for one in model.strain_names.split())
            return Organism(
                str(given), model.strain if is_strain and model.strain else model.species, model
            )
    return Organism(str(given), number)


def taxon_of(name: str) -> int | None:
    """The NCBI taxon of a model organism or its reference strain; None for an unfamiliar name."""
    organism = find_organism(name)
    return organism.taxon if organism else None


def known_organism(given: str | int) -> Organism:
    """An organism that has a taxon. Raises InputError for an unfamiliar name or strain."""
    organism = find_organism(given)
    if organism and organism.taxon:
        return organism
    how = "give its NCBI taxon number in place of the name (see ncbi.nlm.nih.gov/taxonomy)"
    for model in MODEL_ORGANISMS:
        if model.after_name(_plain_name(given)):
            raise InputError(
                f"the taxon {given!r} is not a strain of {model.latin} that is known here; {how}, "
                f"or say {model.name!r} for {model.strain or model.species}"
            )
    names = ", ".join(model.name for model in MODEL_ORGANISMS)
    raise InputError(
        f"the taxon {given!r} is not a model organism that is known here ({names}); {how}"
    )


def _plain_name(given: str | int | None) -> str:
    name = column_name("" if given is None else str(given).removesuffix(".0"))
    return re.sub(r"^(ncbi)?(taxid|taxon|txid)_?(?=\d)", "", name)


def _spelled_out(name: str) -> str:
    """`e_coli_o157` becomes `escherichia_coli_o157`."""
    for model in MODEL_ORGANISMS:
        if ending := model.after_name(name):
            return f"{column_name(model.latin)}_{ending}"
    return name
