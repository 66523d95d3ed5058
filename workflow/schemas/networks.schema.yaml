$schema: https://json-schema.org/draft/2020-12/schema
description: A row of the network sheet.
type: object
additionalProperties: false
required: [name]
properties:
  name: {type: string, description: The network's name in all results.}
  species: {type: string, description: "The species that it belongs to, if not the one of its name or taxon."}
  taxon: {type: [integer, string], minimum: 1, description: "NCBI taxon number, or a model organism's name."}
  source: {type: string, description: "string, biogrid, intact, synthetic, a path or an address; empty or none for sequences alone."}
  sequences: {type: string, description: "uniprot, string, or the path or address of a FASTA file."}
  mapping: {type: string, description: Path or address of a table that links identifiers to the FASTA's.}
  format: {type: string, description: Overrides the format recognised from the content.}
  columns: {type: string, description: "The columns of the two partners and perhaps the score."}
  sheet: {type: string, description: "A workbook's sheet, by name or number."}
  organism: {type: string, description: Keep the rows of this organism rather than the taxon's.}
  min_score: {type: number, description: Drop interactions with a lower score.}
  evidence:
    type: string
    enum: [experiments, species, all]
    description: "Experiments in this species, all evidence from it, or also what was transferred from others (the default)."
  physical_only: {type: boolean, default: true, description: Drop links that are no contact of two proteins.}
  merge_isoforms: {type: boolean, description: "Read P12345-2 as P12345, unless this is false."}
  notes: {type: string, description: Free text.}
