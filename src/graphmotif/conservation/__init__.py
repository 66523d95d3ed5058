"""The biologist's question: is this complex conserved in that network?

A coloured network goes in. Out comes the best match of the complex, the evidence for each of its
proteins, a score, a p-value and a verdict. Start with `analysis.py`, which calls the steps in turn:
`model.py` weighs hits and edges, `selection.py` chooses the proteins, `pairing.py` settles which
member each is, `subunits.py` adds to them, `scoring.py` judges the match, and `chance.py` tests it.
`statuses.py` and `verdicts.py` give the two answers.
docs/conservation.md explains the method.
"""
