"""The biologist's question: is this complex conserved in that network?

A batch of feasible complexes goes in, and a `ConservationCase` comes out for each, with its best
approximate match and, on request, a p-value. Start with `analysis.py`.
"""
