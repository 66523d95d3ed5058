"""The biologist's question: is this complex conserved in that network?

A coloured network goes in. Out comes the best match of the complex, the evidence for each of its
proteins, a score, a p-value and a verdict. Start with `analysis.py`, which chooses the proteins and
calls the other steps: `model.py` weighs hits and edges and settles which member each protein is,
`scoring.py` judges the match, `chance.py` or `rewiring.py` tests it, and `verdicts.py` answers.

`query_inputs.py` and `one_complex.py` take a single complex from its files to the same steps.
docs/conservation.md explains the method.
"""
