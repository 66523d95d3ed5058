"""The cheapest match, where edges, matches, insertions, deletions and further trees have prices.

A `Question` (an instance and its prices) goes in, and a verified `PricedSolution` comes out. Start
reading at `proving.py`. It finds a good match by greedy growth and has one of two exact engines
improve on it or prove it: `steiner_trees.py` for Steiner trees, and `branch_and_cut.py` for
everything else. The engines only name vertex sets and lower bounds, which they hand to an
`Incumbent`. `weighted_find.py` restates the weighted questions of `find` for them.
"""
