"""Where data comes from: the public databases, and the synthetic example.

A database's name and a taxon go in, or an address, or a seed. Checked files on disk come out, each
download with a record of its origin. Start with `databases.py`, then `download.py`;
`stored.py` knows what was downloaded before, and `synthetic.py` makes the example.
"""
