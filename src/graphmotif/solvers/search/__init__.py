"""The default method: reductions, greedy growth, then branch and bound."""
