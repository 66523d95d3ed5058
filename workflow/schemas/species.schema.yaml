$schema: https://json-schema.org/draft/2020-12/schema
description: A row of the species sheet.
type: object
additionalProperties: false
required: [name, source]
properties:
  name: {type: string, description: The species' name in all results.}
  taxon: {type: [integer, string], minimum: 1, description: "NCBI taxon number, or a model organism's name."}
  source: {type: string, description: "complexportal, corum, synthetic, a path or an address."}
  sequences: {type: string, description: "uniprot, string, or the path or address of a FASTA file."}
  mapping: {type: string, description: Path or address of a table that links identifiers to the FASTA's.}
  format: {type: string, description: Overrides the format recognised from the content.}
  columns: {type: string, description: "The columns of the complex, its members and perhaps its name."}
  sheet: {type: string, description: "A workbook's sheet, by name or number."}
  organism: {type: string, description: Keep the rows of this organism rather than the taxon's.}
  notes: {type: string, description: Free text.}
