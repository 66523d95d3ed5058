$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of one run. config/README.md explains them.
type: object
additionalProperties: false
required: [name, species, networks]
properties:
  name: {type: string, minLength: 1, description: Results go to results/<name>.}
  species: {type: string, description: Path of the sheet of species and their complexes.}
  networks: {type: string, description: Path of the sheet of networks.}
  data_dir: {type: string, default: ".", description: Folder that paths in the sheets start from.}
  hits_dir:
    type: [string, "null"]
    default: null
    description: Folder of <species>_<network>.tsv or .tsv.gz hit tables to use instead of searching.
  hit_columns:
    type: [string, "null"]
    description: The columns of query, subject, E-value and bit score in those tables, or two of orthologues.
  seed: {type: integer, minimum: 0, default: 1, description: Seeds everything that is random.}
  min_coverage:
    type: number
    minimum: 0
    maximum: 1
    default: 0.6
    description: Stop if a smaller share of an input's proteins has a sequence.
  min_hit_share:
    type: number
    minimum: 0
    maximum: 1
    default: 0.1
    description: Stop if a smaller share of a supplied hit table's rows belongs to its pair.
  aligner:
    type: [string, "null"]
    enum: [blastp, diamond-blastp, diamond, pyhmmer, null]
    default: null
    description: Finds homologues. By default blastp, or pyhmmer if BLAST+ is missing.
  evalue: {type: number, exclusiveMinimum: 0, default: 1.0e-7, description: Largest E-value of a hit.}
  search_chunks: {type: integer, minimum: 1, default: 16, description: The most search jobs for each network.}
  min_size: {type: integer, minimum: 1, default: 4, description: Smallest complex compared.}
  max_size: {type: [integer, "null"], minimum: 1, default: 25, description: Largest complex compared.}
  solvers:
    type: array
    uniqueItems: true
    items:
      type: string
      enum: [mld-decide, mld-count, gramofone-pb, torque-dp, auto, auto-count]
    default: [mld-decide, mld-count, gramofone-pb, torque-dp, auto, auto-count]
    description: The built-in solvers to time.
  external_solvers:
    type: object
    additionalProperties: {type: string, minLength: 1}
    default: {}
    description: Further solvers to time, each a name and a command.
  timeout: {type: number, exclusiveMinimum: 0, default: 500, description: Seconds for one solver run.}
  memory_mb: {type: integer, minimum: 1, default: 2000, description: Memory for one solver run.}
  batch_size: {type: integer, minimum: 1, default: 50, description: The most complexes of one pair in a job.}
  conservation:
    type: object
    additionalProperties: false
    default: {}
    description: Which complexes are conserved, beside the comparison.
    properties:
      enabled: {type: boolean, default: false, description: Run this analysis.}
      objective:
        type: [string, "null"]
        enum: [evidence, gaps, null]
        default: null
        description: What the best match is. By default evidence, or gaps if a budget is given.
      max_q_value:
        type: number
        exclusiveMinimum: 0
        maximum: 1
        default: 0.05
        description: The largest q-value of a conserved complex.
      min_score:
        type: number
        minimum: 0
        maximum: 1
        default: 0.25
        description: The least score of a conserved complex.
      exclude:
        type: array
        items: {type: string, minLength: 1}
        default: []
        description: Proteins or genes of the networks that no match may use.
      max_added_degree:
        type: [integer, "null"]
        minimum: 0
        default: null
        description: The most partners that an added protein may have.
      alternatives:
        type: integer
        minimum: 0
        default: 2
        description: How many further matches, such as paralogous complexes, to list.
      coloring:
        type: string
        enum: [lists, best]
        default: lists
        description: A protein may stand for any member it hits, or only for its best hit.
      insertions:
        type: [number, string]
        minimum: 0
        default: 2
        description: For gaps, proteins that may be added; a number, or a share of the size such as 25%.
      deletions:
        type: [number, string]
        minimum: 0
        default: 25%
        description: For gaps, members that may be missing; a number, or a share of the size.
      min_size: {type: integer, minimum: 1, default: 4, description: Smallest complex.}
      max_size: {type: [integer, "null"], minimum: 1, default: null, description: Largest complex.}
      stoichiometry:
        type: boolean
        default: false
        description: A member with several copies needs as many distinct proteins.
      aligner:
        type: [string, "null"]
        enum: [blastp, diamond-blastp, diamond, pyhmmer, null]
        default: null
        description: An aligner other than the comparison's.
      evalue:
        type: [number, "null"]
        exclusiveMinimum: 0
        default: null
        description: For evidence, the largest E-value of a pair. By default the evidence decides.
      timeout: {type: number, exclusiveMinimum: 0, default: 60, description: Seconds for one complex.}
      tie_break_timeout:
        type: number
        minimum: 0
        default: 5
        description: Further seconds to find the most confident of equally good matches; 0 for none.
      batch_size:
        type: [integer, "null"]
        minimum: 1
        default: null
        description: The most complexes of one pair in a job. By default their work decides.
      significance:
        type: object
        additionalProperties: false
        default: {}
        description: Empirical p-values.
        properties:
          enabled: {type: boolean, default: true, description: Compute p-values.}
          model:
            type: [string, "null"]
            enum: [queries, rewiring, null]
            default: null
            description: Compare with random queries or, for gaps only, with rewired networks.
          draws:
            type: [integer, "null"]
            minimum: 1
            default: null
            description: By default 4999 random queries, or 999 rewired networks.
          timeout:
            type: number
            exclusiveMinimum: 0
            default: 5
            description: Seconds for one search or count on one rewired network.
  downloads:
    type: object
    additionalProperties: false
    default: {}
    description: How the public databases are reached.
    properties:
      releases:
        type: object
        additionalProperties: {type: string}
        default: {}
        description: The release of each source.
      mirror: {type: [string, "null"], default: null, description: An address that stands for all sources.}
      checksums:
        type: object
        additionalProperties: {type: string}
        default: {}
        description: SHA-256 by path under resources/downloads.
      ca_bundle: {type: [string, "null"], default: null, description: Path of certificates to trust.}
      retries: {type: integer, minimum: 0, default: 5, description: Further tries after a failure.}
      backoff_seconds: {type: number, minimum: 0, default: 2, description: The first wait; it doubles.}
      timeout_seconds: {type: number, exclusiveMinimum: 0, default: 120, description: Longest silence.}
