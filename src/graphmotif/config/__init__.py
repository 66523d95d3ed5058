"""The settings of a run: the config file, and the sheets of species and networks.

YAML and the two sheets go in. `Settings` come out, checked against the schemas in
`workflow/schemas`, with each row resolved to the files that it needs. Start with `settings.py`.
"""
