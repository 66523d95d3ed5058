"""The config file and the sheets of species and networks."""
